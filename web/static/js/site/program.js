// Runs one of the site's Go programs inside a worker, and hands it the requests of pages. Package device is its other end.
import { instantiate } from "./kernels.js";

/**
 * A page's first message. programs is the address of their folder. store is the cache in which to leave their files.
 * @typedef {{programs: string, origin: string, root: string, onSite: boolean, store?: string}} Settings
 */
/**
 * What a page is told. arrived is the share of the program's file, and NaN where its host gives no length.
 * @typedef {{arrived?: number, ready?: boolean, failure?: string}} News
 */
/** @typedef {{postMessage: (news: News) => void, onmessage: ((event: MessageEvent) => void) | null}} Port */
/** @typedef {(request: object, port: MessagePort) => void} Serve */

/** @type {Set<Port>} */
const ports = new Set();
/** @type {News} */
let latest = {};
/** @type {Promise<Serve> | undefined} */
let running;

/** @param {News} news */
function tell(news) {
  latest = news;
  for (const port of ports) port.postMessage(news);
}

/**
 * Tells every page why the program has gone. Its worker ends, so that a reload starts another.
 * @param {string} failure
 */
export function stop(failure) {
  tell({ failure });
  self.close();
}

/**
 * @param {string} address
 * @returns {Promise<Response>}
 */
async function fetchFile(address) {
  const response = await fetch(address).catch(() => {
    throw new Error("It could not be fetched. Check the connection, then reload the page.");
  });
  if (response.status === 404) throw new Error("The site has probably been updated. Reload the page.");
  if (!response.ok) throw new Error(`Its host answered with an error, ${response.status}. Reload the page.`);
  return response;
}

/**
 * Leaves a file for the service worker, which has not seen it pass and would fetch it again.
 * @type {(store: string, address: string, file: Response) => Promise<void>}
 */
const leave = async (store, address, file) => (await caches.open(store)).put(address, file);

/** @type {(file: Response) => boolean} as the service worker keeps the worker's program */
const isUnpacked = (file) => file.headers.has("X-Unpacked");

/**
 * Unpacks a file while it arrives.
 * @param {Response} response
 * @param {(share: number) => void} [onArrival]
 * @returns {Promise<Response>}
 */
async function unpack(response, onArrival) {
  const length = Number(response.headers.get("Content-Length") ?? Number.NaN);
  const reader = /** @type {ReadableStream<Uint8Array<ArrayBuffer>>} */ (response.body).getReader();
  let [next, arrived] = [await reader.read(), 0];
  const packed = next.value?.[0] === 0x1f; // some hosts have the browser unpack a .gz
  const file = new ReadableStream({
    async pull(controller) {
      if (next.done) return controller.close();
      controller.enqueue(next.value);
      arrived += next.value.length;
      onArrival?.(packed ? Math.min(arrived / length, 1) : Number.NaN);
      next = await reader.read().catch(() => {
        throw new Error("Its download broke off. Check the connection, then reload the page.");
      });
    },
  });
  const content = packed ? file.pipeThrough(new DecompressionStream("gzip")) : file;
  return new Response(content);
}

/**
 * A program that is compiled as a stream leaves several copies of itself for the collector, and a phone has no room for them.
 * @param {Promise<Response>} file
 * @returns {Promise<WebAssembly.Module>}
 */
async function compile(file) {
  if (isUnpacked(await file)) return WebAssembly.compileStreaming(file); // which lets the browser keep its compiled code
  /** @type {(bytes: Uint8Array) => void} */
  const free = ({ buffer }) => Reflect.get(buffer, "transfer")?.call(buffer, 0);
  const reader = /** @type {ReadableStream<Uint8Array>} */ ((await file).body).getReader();
  let [whole, size] = [new Uint8Array(64 << 20), 0]; // what is never written takes no memory
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    if (size + next.value.length > whole.length) {
      const larger = new Uint8Array(2 * (size + next.value.length));
      larger.set(whole);
      whole = larger;
    }
    whole.set(next.value, size);
    size += next.value.length;
    if (next.value.length === next.value.buffer.byteLength) free(next.value);
  }
  const module = WebAssembly.compile(whole.subarray(0, size));
  free(whole);
  return module;
}

/**
 * Rewords what a browser says of a file that is cut short, or is a network's login page.
 * @param {Error} error
 * @returns {never}
 */
function explainDamage(error) {
  const damaged = error instanceof TypeError || error instanceof WebAssembly.CompileError;
  const message = "Its files did not arrive whole. Check the connection, then reload the page.";
  throw damaged ? new Error(message, { cause: error }) : error;
}

/**
 * @param {string} name
 * @param {Settings} settings
 * @param {(settings: Settings) => Promise<void>} [prepare]
 * @returns {Promise<Serve>}
 */
async function run(name, settings, prepare) {
  /** @type {(file: string, onArrival?: (share: number) => void) => Promise<Response>} */
  const load = async (file, onArrival) => {
    const address = settings.programs + file;
    const response = await fetchFile(address);
    if (settings.store) leave(settings.store, address, response.clone()).catch(() => {}); // it can be fetched again
    return isUnpacked(response) ? response : unpack(response, onArrival);
  };
  const files = Promise.all([
    compile(load(`${name}.wasm.gz`, (arrived) => tell({ arrived }))),
    settings.onSite ? load("course.json.gz").then((file) => file.arrayBuffer()) : [],
    import(`${settings.programs}wasm_exec.js`),
  ]);
  const [[module, course]] = await Promise.all([files.catch(explainDamage), prepare?.(settings)]);
  const go = new (Reflect.get(globalThis, "Go"))();
  const instance = await instantiate(module, go.importObject);
  return new Promise((ready) => {
    Reflect.set(globalThis, "device", { ...settings, course: new Uint8Array(course), ready });
    const stopped = () => stop("It stopped, perhaps for want of memory. Reload the page.");
    go.run(instance).then(stopped, stopped);
  });
}

/**
 * Serves a page. The first page's settings start the program.
 * @param {string} name
 * @param {Port} port
 * @param {(settings: Settings) => Promise<void>} [prepare] is awaited before the program's first step
 */
export function start(name, port, prepare) {
  ports.add(port);
  port.onmessage = async ({ data, ports: [replies] }) => {
    if (replies) return (await running)?.(data, replies);
    if (running) return port.postMessage(latest);
    running = run(name, data, prepare);
    running.then(
      () => tell({ ready: true }),
      (error) => stop(error.message),
    );
  };
}
