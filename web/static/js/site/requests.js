// Requests to the programs, in the place of fetch.
import { ask, passedOn } from "./exchange.js";
import { keeper, painter, worker } from "./programs.js";

/** @import {Asked} from "./exchange.js" */

/** The worker would pass these on, so it need not be fetched for them. */
const keepersOwn = /^(\/api)?\/(runs|data|sweep|compare|challenge|paper)\b/;

/**
 * Asks the worker, and has the painter draw a figure that it answers with.
 * @param {Asked} asked
 * @param {AbortSignal | null} [signal]
 * @returns {Promise<Response | undefined>} nothing, if it passes the request on
 */
export async function askWorker(asked, signal) {
  const response = await ask(worker, asked, signal);
  if (response.status !== passedOn) return response;
  const route = response.headers.get("Location");
  if (route) return ask(painter, { method: "POST", route, body: new Uint8Array(await response.arrayBuffer()) }, signal);
}

/**
 * @param {string} route
 * @param {RequestInit} [options]
 * @param {boolean} [needsKeeper]
 * @returns {Promise<Response>}
 */
export async function askSite(route, { method = "GET", body, signal } = {}, needsKeeper = keepersOwn.test(route)) {
  const encoded = new Response(body);
  const type = encoded.headers.get("Content-Type") ?? "";
  const asked = { method, route, type, body: new Uint8Array(await encoded.arrayBuffer()) };
  if (route.startsWith("/qr.svg")) return ask(painter, asked, signal);
  const answered = needsKeeper ? undefined : await askWorker(asked, signal);
  return answered ?? ask(keeper, asked, signal);
}
