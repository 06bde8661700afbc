// A request to a program has a channel of its own. The program sends {status, headers}, then each {piece} of the body,
// and then {end}. A live request also has {open} and each {frame} before those. The page sends the texts of a live
// request, and null once it wants no more.
import { failureOf } from "./programs.js";

/** @import {Program} from "./programs.js" */
/** @typedef {{method: string, route: string, type?: string, body?: Uint8Array, live?: boolean}} Asked */
/**
 * @typedef {object} Reply
 * @property {number} [status]
 * @property {Record<string, string>} [headers]
 * @property {Uint8Array} [piece]
 * @property {boolean} [open]
 * @property {string} [frame]
 * @property {"whole" | "broken"} [end]
 */

/** The status with which a program leaves a request to another. */
export const passedOn = 421;

/** A program that other tabs share is not told when a page goes. @type {Set<MessagePort>} */
const underWay = new Set();
addEventListener("pagehide", () => {
  for (const port of underWay) port.postMessage(null);
});

/**
 * @param {Program} program
 * @param {Asked} asked
 * @param {(reply: Reply) => void} onReply
 * @param {(error: Error) => void} onFailure
 * @returns {MessagePort}
 */
export function exchange(program, asked, onReply, onFailure) {
  const { port1: port, port2: programsEnd } = new MessageChannel();
  const notice = () => program.news?.failure && fail(failureOf(program.news));
  const noticeEnd = () => fail(new Error("The engine was stopped while the picture was out of sight."));
  function finish() {
    port.close();
    program.removeEventListener("change", notice);
    program.removeEventListener("end", noticeEnd);
    return underWay.delete(port);
  }
  /** @param {Error} error */
  function fail(error) {
    if (finish()) onFailure(error);
  }

  underWay.add(port);
  program.addEventListener("change", notice);
  program.addEventListener("end", noticeEnd);
  port.onmessage = ({ data }) => {
    if (data.end) finish();
    onReply(data);
  };
  const request = { type: "", body: new Uint8Array(), ...asked };
  program.ready().then((inbox) => inbox.postMessage(request, [programsEnd]), fail);
  return port;
}

/**
 * Fetches from a program.
 * @param {Program} program
 * @param {Asked} asked
 * @param {AbortSignal | null} [signal]
 * @returns {Promise<Response>}
 */
export function ask(program, asked, signal) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    /** @type {ReadableStreamDefaultController<Uint8Array> | undefined} */
    let writer;
    const body = new ReadableStream({
      start(controller) {
        writer = controller;
      },
      cancel: () => stop(new Error("The answer was not wanted.")),
    });
    /** @param {Error} error */
    function stop(error) {
      port.postMessage(null);
      writer?.error(error);
      writer = undefined;
      reject(error);
    }
    /** @param {Reply} reply */
    function onReply({ status, headers, piece, end }) {
      if (status) resolve(new Response(status === 204 ? null : body, { status, headers }));
      if (piece) writer?.enqueue(piece);
      if (end === "whole") writer?.close();
      if (end === "broken") stop(new Error("The answer broke off."));
    }
    const port = exchange(program, asked, onReply, stop);
    signal?.addEventListener("abort", () => stop(signal.reason));
  });
}
