// Posts forms to the programs. Their answers are pages, or lead to pages, as a server's would.
import { link, notify } from "../dom.js";
import { showWaiting } from "./loading.js";
import { askSite } from "./requests.js";
import { keepsNothing, resendAfterReload } from "./resending.js";
import { routeOf } from "./routes.js";

let busy = false;

/**
 * Tells waiting.js that the site's files no longer show all that there is.
 * @param {string} route
 */
function noteKept(route) {
  localStorage.setItem(`${link("/")} keeps something`, "");
  if (route.startsWith("/data")) localStorage.setItem(`${link("/")} keeps data`, "");
}

/** @param {string} address */
function go(address) {
  const next = new URL(address, location.href);
  const samePage = next.pathname + next.search === location.pathname + location.search;
  if (!samePage) return location.assign(next);
  history.replaceState(null, "", next);
  location.reload();
}

/** @param {Response} response whose page is shown after a reload, since modules run only once */
async function showAfresh(response) {
  const html = await response.text();
  try {
    sessionStorage.setItem("refused page", html);
    location.reload();
  } catch {
    // It can be more than the storage holds.
    const problem = new DOMParser().parseFromString(html, "text/html").querySelector(".problem, main p:not(:empty)");
    throw new Error(problem?.textContent ?? "The form was refused.");
  }
}

/**
 * @param {HTMLFormElement} form
 * @param {HTMLElement | null} button
 */
async function post(form, button) {
  const route = routeOf(button?.getAttribute("formaction") ?? form.getAttribute("action") ?? "");
  const fields = new FormData(form, button);
  const hasFiles = form.getAttribute("enctype") === "multipart/form-data";
  const body = hasFiles ? fields : new URLSearchParams([...fields].map(([name, value]) => [name, String(value)]));
  const response = await askSite(route, { method: "POST", body });
  if (keepsNothing(response)) return resendAfterReload(route, body);
  const address = response.headers.get("Location");
  if (!address) return showAfresh(response);
  noteKept(route);
  go(address);
}

addEventListener("submit", async (event) => {
  const [form, button] = [/** @type {HTMLFormElement} */ (event.target), event.submitter];
  if (event.defaultPrevented || (button?.getAttribute("formmethod") ?? form.getAttribute("method")) !== "post") return;
  event.preventDefault();
  if (busy) return;
  busy = true;
  document.body.ariaBusy = "true";
  const endWaiting = showWaiting();
  try {
    await post(form, button);
  } catch (error) {
    notify(/** @type {Error} */ (error).message);
  }
  endWaiting();
  busy = false;
  document.body.ariaBusy = null;
});
