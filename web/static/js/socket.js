import { notify, reducedMotion } from "./dom.js";

const messageTooBig = 1009;

/**
 * Keeps a websocket open, and hands over its frames at the browser's own pace: the server sends the next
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
  /** @type {WebSocket} */
  let socket;
  let failures = 0;

  /** @param {object} message */
  function send(message) {
    if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
  }

  function open() {
    socket = new WebSocket(`${location.origin.replace("http", "ws")}${path}&${view()}`);
    let refused = true;
    socket.onopen = () => {
      refused = false;
      send({ view: view(), drawn: true });
    };
    socket.onmessage = ({ data }) => {
      if (failures > 0) notify("");
      failures = 0;
      requestAnimationFrame(() => {
        onFrame(JSON.parse(data));
        // With reduced motion the plots do not flow. Two frames may be under way, so this gives one a second.
        if (reducedMotion()) setTimeout(() => send({ drawn: true }), 2000);
        else send({ drawn: true });
      });
    };
    socket.onclose = async ({ code }) => {
      if (code === messageTooBig) return notify("This page's settings are too long to send.");
      // A browser does not say why a socket was refused, but the same address tells a plain request.
      const answer = refused ? await fetch(path).catch(() => undefined) : undefined;
      const gone = [401, 404].includes(answer?.status ?? 0);
      const down = refused && (!answer || answer.status > 500); // a proxy answers for a server that is down
      if (gone || answer?.status === 429) notify((await answer?.json())?.error);
      else if (down) notify("The server cannot be reached, so this page stands still. It keeps trying.");
      onLost?.(gone);
      if (!gone) setTimeout(open, Math.min(5000, 200 * 2 ** failures++));
    };
  }

  open();
  // A change is answered at once, even where frames are held back.
  return () => send({ view: view(), drawn: reducedMotion() });
}
