// The Go programs that a page can call on. Each is fetched and started when it is first asked for something.
import { root } from "../dom.js";
import { embedded, onSightChange, outOfSight } from "../sight.js";
import { reachKeeper } from "./keeper-link.js";
import { storeForPrograms } from "./saved.js";

/** @import {News} from "./program.js" */

const described = /** @type {HTMLMetaElement} */ (document.querySelector("meta[name=programs]"));
export const folder = new URL(described.content, location.href).href;
const onSite = "site" in document.documentElement.dataset;

/** @returns {Promise<void>} A deck may have many embedded pictures, and each waits for its slide. */
function inSight() {
  return new Promise((seen) => {
    const look = () => (embedded && outOfSight()) || seen();
    onSightChange(look);
    look();
  });
}

/** It dispatches "change" as its file arrives, and when it is ready or has failed, and "end" when it is ended. */
export class Program extends EventTarget {
  /** Until it is wanted, there is none. @type {News | undefined} */
  news;
  #open;
  /** @type {Promise<Worker | MessagePort> | undefined} */
  #ready;

  /** @param {(fail: (reason: string) => void) => Worker | Promise<Worker | MessagePort>} open starts its worker */
  constructor(open) {
    super();
    this.#open = open;
  }

  /** @returns {Promise<Worker | MessagePort>} its port, once it takes requests */
  ready() {
    this.#ready ??= inSight().then(() => new Promise((resolve, reject) => this.#start(resolve, reject)));
    return this.news?.failure ? Promise.reject(failureOf(this.news)) : this.#ready;
  }

  /** Frees the memory of one that runs in a worker of this page's own. The next request starts it again. */
  async end() {
    const port = this.news?.ready && (await this.#ready);
    if (!(port instanceof Worker)) return;
    port.terminate();
    this.news = this.#ready = undefined;
    this.dispatchEvent(new Event("end"));
  }

  /**
   * @param {(port: Worker | MessagePort) => void} resolve
   * @param {(error: Error) => void} reject
   */
  async #start(resolve, reject) {
    /** @param {News} news */
    const hear = (news) => {
      this.news = news;
      if (news.failure) reject(failureOf(news));
      this.dispatchEvent(new Event("change"));
    };
    if (!("WebAssembly" in window)) return hear({ failure: "This browser has WebAssembly switched off." });
    hear({ arrived: 0 });
    const port = await this.#open((failure) => hear({ failure }));
    port.onmessage = (/** @type {MessageEvent<News>} */ { data }) => {
      hear(data);
      if (data.ready) resolve(port);
    };
    port.postMessage({ programs: folder, origin: location.origin, root, onSite, store: storeForPrograms() });
  }
}

/** A program's failure, whose message is for the reader. */
export class ProgramFailure extends Error {
  name = "ProgramFailure";
}

/** @type {(news: News) => Error} */
export const failureOf = (news) => new ProgramFailure(`gradlab's engine is not running. ${news.failure}`);

/**
 * @param {URL} script
 * @param {string} name
 * @param {(reason: string) => void} fail
 */
function startWorker(script, name, fail) {
  const worker = new Worker(script, { type: "module", name });
  worker.onerror = ({ message }) => fail(`${message ?? "Its scripts could not be fetched"}. Reload the page.`);
  // Chromium freezes the workers of a page that it keeps for Back, and the tab can crash if one was loading its program.
  addEventListener("pagehide", ({ persisted }) => persisted && worker.terminate());
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
  return worker;
}

/** @type {(name: string) => Program} one that has a worker of this page's own */
const ownProgram = (name) => new Program((fail) => startWorker(new URL("worker.js", import.meta.url), name, fail));

/** It has all that needs no store. */
export const worker = ownProgram("worker");
/** It draws files. */
export const painter = ownProgram("painter");
/** It has the whole dashboard, and what this browser keeps. */
export const keeper = new Program((fail) =>
  reachKeeper(folder, (script) => startWorker(script, embedded ? "guest" : "keeper", fail)),
);

/** An embedded picture gives up its worker after this many milliseconds out of sight, or a deck would keep one for each slide. */
const idleLimit = 30_000;
let idling = 0;
if (embedded) {
  onSightChange(() => {
    clearTimeout(idling);
    if (outOfSight()) idling = setTimeout(() => worker.end(), idleLimit);
  });
  // It starts again with the picture's next showing, before a slider is moved. The bar tells of any failure.
  worker.addEventListener("end", () => worker.ready().catch(() => {}));
}
