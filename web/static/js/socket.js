import { carrier, notify, reducedMotion, send as sendRequest } from "./dom.js";

const messageTooBig = 1009;

/** @typedef {{send: (text: string) => void, close: () => void}} Line */
/** @typedef {{onOpen: () => void, onText: (text: string) => void, onClose: (code: number) => void}} LineListeners */

/**
 * @param {string} address
 * @param {LineListeners} listeners
 * @returns {Line}
 */
export function dialServer(address, { onOpen, onText, onClose }) {
  const socket = new WebSocket(location.origin.replace("http", "ws") + address);
  socket.onopen = onOpen;
  socket.onmessage = ({ data }) => onText(data);
  socket.onclose = ({ code }) => onClose(code);
  return socket;
}

/**
 * Keeps a live connection open, and hands over its frames at the browser's own pace: the server sends the next
 * only once one has been drawn.
 * @template Frame
 * @param {string} path with a query, which may be empty
 * @param {object} handlers
 * @param {() => string} handlers.view the query that describes what the page shows
 * @param {(frame: Frame) => void} handlers.onFrame
 * @param {(gone: boolean) => void} [handlers.onLost]
 * @returns {() => void} a function to call when the view has changed
 */
export function connect(path, { view, onFrame, onLost }) {
  /** @type {Line} */
  let line;
  let [isOpen, failures] = [false, 0];

  /** @param {object} message */
  function send(message) {
    if (isOpen) line.send(JSON.stringify(message));
  }

  function onOpen() {
    isOpen = true;
    send({ view: view(), drawn: true });
  }

  /** @param {string} text */
  function onText(text) {
    if (failures > 0) notify("");
    failures = 0;
    requestAnimationFrame(() => {
      onFrame(JSON.parse(text));
      // With reduced motion the plots do not flow. Two frames may be under way, so this gives one a second.
      if (reducedMotion()) setTimeout(() => send({ drawn: true }), 2000);
      else send({ drawn: true });
    });
  }

  /** @param {number} code */
  async function onClose(code) {
    const refused = !isOpen;
    isOpen = false;
    if (code === messageTooBig) return notify("This page's settings are too long to send.");
    // A browser does not say why a socket was refused, but the same address tells a plain request.
    const answer = refused ? await sendRequest(path).catch((error) => error) : undefined;
    if (answer?.name === "ProgramFailure") return onLost?.(true); // the site's bar tells of it
    const gone = [401, 404].includes(answer?.status);
    const down = answer instanceof Error || answer?.status > 500; // a proxy answers for a server that is down
    if (gone || answer?.status === 429) notify((await answer.json()).error);
    else if (down) notify("The server cannot be reached, so this page stands still. It keeps trying.");
    onLost?.(gone);
    if (!gone) setTimeout(open, Math.min(5000, 200 * 2 ** failures++));
  }

  function open() {
    line = (carrier?.dial ?? dialServer)(`${path}&${view()}`, { onOpen, onText, onClose });
  }

  open();
  // A change is answered at once, even where frames are held back.
  return () => send({ view: view(), drawn: reducedMotion() });
}
