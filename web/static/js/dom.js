/**
 * Finds an element that the page is known to have.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [within]
 * @returns {T}
 */
export function find(selector, type, within = document) {
  const element = within.querySelector(selector);
  if (!(element instanceof type)) throw new Error(`the page has no ${selector}`);
  return element;
}

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [within]
 * @returns {T[]}
 */
export function findAll(selector, type, within = document) {
  return [...within.querySelectorAll(selector)].flatMap((element) => (element instanceof type ? [element] : []));
}

/**
 * Leaves an unchanged text alone, which spares the layout and screen readers.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Says something at the top of the page, or with an empty text, nothing.
 * @param {string} text
 */
export function notify(text) {
  setText(find("#notice", HTMLElement), text);
}

/** The path that the site is served under, with no slash at its end. This file is its /static/VERSION/js/dom.js. */
export const root = new URL("../../..", import.meta.url).pathname.slice(0, -1);

/**
 * Makes the address of a path that begins with a slash. Those that a script reads from its page are addresses already.
 * @param {string} path
 * @returns {string}
 */
export function link(path) {
  // On the site, a page is a folder.
  const isFolder = "site" in document.documentElement.dataset && !path.startsWith("/api/");
  return root + (isFolder ? path.replace(/^[^?#.]*[^?#./](?=[?#]|$)/, "$&/") : path);
}

/**
 * What takes a page's requests, and its live connections, when that is not simply its server.
 * @typedef {object} Carrier
 * @property {(address: string, options?: RequestInit) => Promise<Response>} send
 * @property {import("./site/sockets.js").Dial} dial
 */

/** @type {Carrier | undefined} */
export let carrier;

/** @param {Carrier} another */
export function useCarrier(another) {
  carrier = another;
}

/**
 * Is fetch, for anything that a server would compute. Its error is for the reader.
 * @param {string} address
 * @param {RequestInit} [options]
 * @returns {Promise<Response>}
 */
export function send(address, options) {
  return (carrier?.send ?? sendToServer)(address, options);
}

/** @type {Carrier["send"]} */
export function sendToServer(address, options) {
  return fetch(address, options).catch(() => {
    throw new Error("The server cannot be reached.");
  });
}

/**
 * Sends a request to the API, and throws the server's reason if it refuses.
 * @param {string} method
 * @param {string} address
 * @param {string} [body]
 * @param {AbortSignal} [signal]
 * @returns {Promise<Response>}
 */
export async function request(method, address, body, signal) {
  const response = await send(address, { method, body, signal });
  if (response.ok) return response;
  const refusal = await response.json().catch(() => ({})); // a proxy's is not JSON
  throw new Error(refusal.error ?? `The server answered with an error, ${response.status}.`);
}

/** The last change that was asked for, until a second after its answer. @type {{asked: string, answer: Promise<any>} | undefined} */
let recent;

/**
 * Calls the API. A second press, which asks for the same change again at once, gets the answer to the first.
 * @param {string} method
 * @param {string} address
 * @param {object} [body]
 * @returns {Promise<any>}
 */
export function api(method, address, body) {
  const text = body && JSON.stringify(body);
  const call = () => request(method, address, text).then((r) => (r.status === 204 ? null : r.json()));
  if (method === "GET" || method === "PUT") return call();
  const asked = [method, address, text].join(" ");
  const counts = method === "POST" && !body; // as each Step does
  if (recent?.asked === asked && !counts) return recent.answer;
  const change = { asked, answer: call() };
  recent = change;
  const forget = () => {
    if (recent === change) recent = undefined;
  };
  change.answer.then(() => setTimeout(forget, 1000), forget);
  return change.answer;
}

/**
 * Hands a file to the browser, as a download.
 * @param {Blob} content
 * @param {string} name
 */
export function save(content, name) {
  const link = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(content) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/** @returns {boolean} whether the system asks for little motion */
export function reducedMotion() {
  return matchMedia("(prefers-reduced-motion)").matches;
}

/**
 * Keeps a task from overlapping itself: calls that come while it runs are served together by one more run.
 * @param {() => Promise<void>} task which deals with its own errors
 * @returns {() => Promise<void>}
 */
export function oneAtATime(task) {
  let [running, wanted] = [false, false];
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    while (wanted) {
      wanted = false;
      await task();
    }
    running = false;
  };
}
