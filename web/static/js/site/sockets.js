// Live connections to a program, in the place of websockets.
import { exchange, passedOn } from "./exchange.js";
import { worker } from "./programs.js";

/** @import {Line, LineListeners} from "../socket.js" */
/** @import {Program} from "./programs.js" */
/** @typedef {(address: string, listeners: LineListeners) => Line} Dial */

/**
 * @param {Program} program
 * @param {string} route
 * @param {LineListeners} listeners
 * @returns {Line} whose code, when it closes, is the status of the program's answer
 */
export function lineTo(program, route, { onOpen, onText, onClose }) {
  let code = 0;
  const port = exchange(
    program,
    { method: "GET", route, live: true },
    ({ open, frame, status, end }) => {
      code = status ?? code;
      if (open) onOpen();
      if (frame) onText(frame);
      if (end) onClose(code);
    },
    () => onClose(0),
  );
  return { send: (text) => port.postMessage(text), close: () => port.postMessage(null) };
}

/**
 * A stage runs in the page's worker whenever that can have it, and otherwise elsewhere. It moves as its view changes.
 * @implements {Line}
 */
export class StageLine {
  #address;
  #listeners;
  #elsewhere;
  #view;
  /** The data set whose race the worker has passed on. @type {string | null | undefined} */
  #passedOn;
  /** @type {{line: Line, inWorker: boolean, open: boolean} | undefined} */
  #now;
  #mayUseWorker;

  /**
   * @param {string} route with the first view in its query
   * @param {LineListeners} listeners
   * @param {Dial} elsewhere
   * @param {() => boolean} [mayUseWorker]
   */
  constructor(route, listeners, elsewhere, mayUseWorker = () => true) {
    const [path, query] = route.split("?");
    this.#view = new URLSearchParams(query);
    this.#address = `${path}?${new URLSearchParams({ tab: this.#view.get("tab") ?? "" })}`;
    this.#listeners = listeners;
    this.#elsewhere = elsewhere;
    this.#mayUseWorker = mayUseWorker;
    this.move();
  }

  /** @param {string} text */
  send(text) {
    const { view } = JSON.parse(text);
    if (view !== undefined) {
      this.#view = new URLSearchParams(view);
      this.move();
    }
    if (this.#now?.open) this.#now.line.send(text);
  }

  get inWorker() {
    return this.#now?.inWorker ?? false;
  }

  close() {
    this.#now?.line.close();
  }

  /** Takes the stage to where it belongs, if it is not there. */
  move() {
    const inWorker = this.#mayUseWorker() && !this.#view.has("follow") && this.#view.get("dataset") !== this.#passedOn;
    if (inWorker === this.#now?.inWorker) return;
    this.close();
    /** @type {LineListeners} */
    const listeners = {
      onOpen: () => {
        now.open = true;
        if (now === this.#now) this.#listeners.onOpen();
      },
      onText: (text) => now === this.#now && this.#listeners.onText(text),
      onClose: (code) => {
        now.open = false;
        if (now !== this.#now) return;
        if (code !== passedOn) return this.#listeners.onClose(code);
        this.#passedOn = this.#view.get("dataset");
        this.move();
      },
    };
    const address = `${this.#address}&${this.#view}`;
    const line = inWorker ? lineTo(worker, address, listeners) : this.#elsewhere(address, listeners);
    const now = { line, inWorker, open: false };
    this.#now = now;
  }
}
