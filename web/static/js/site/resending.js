// Where the keeper can keep nothing, what a form has made goes with the page. So the page that follows sends the form
// again, to a keeper of its own. The form waits in the history's state, which needs no storage.
import { askSite } from "./requests.js";

/** @typedef {[name: string, value: string | {name: string, bytes: ArrayBuffer}]} Field */

/** @type {(response: Response) => boolean} */
export const keepsNothing = (response) => response.headers.get("X-Gradlab-Keeps") === "nothing";

/**
 * @param {string} route
 * @param {FormData | URLSearchParams} body
 */
export async function resendAfterReload(route, body) {
  /** @type {Field[]} */
  const fields = [];
  for (const [name, value] of body)
    fields.push([name, value instanceof File ? { name: value.name, bytes: await value.arrayBuffer() } : value]);
  history.replaceState({ resend: { route, fields, hasFiles: body instanceof FormData } }, "");
  location.reload();
}

/** @returns {Promise<Response | undefined>} the page that refuses a form that was waiting. If it is accepted, the address changes. */
export async function resend() {
  if (!history.state?.resend) return;
  const { route, fields, hasFiles } = history.state.resend;
  history.replaceState(null, "");
  const body = new FormData();
  for (const [name, value] of /** @type {Field[]} */ (fields))
    body.append(name, typeof value === "string" ? value : new File([value.bytes], value.name));
  const response = await askSite(route, { method: "POST", body: hasFiles ? body : new URLSearchParams(fields) }, true);
  const address = response.headers.get("Location");
  if (!address) return response;
  history.replaceState(null, "", address);
}
