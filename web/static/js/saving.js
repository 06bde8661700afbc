// A browser says nothing of why a download failed, so the page fetches the file itself.
import { request, save } from "./dom.js";

/**
 * @param {Response} response
 * @returns {string} the name that the server gives its file
 */
function nameOf(response) {
  const disposition = response.headers.get("Content-Disposition") ?? "";
  const [, encoded, plain] = disposition.match(/filename\*=utf-8''([^;]+)|filename="?([^";]+)/i) ?? [];
  return encoded ? decodeURIComponent(encoded) : (plain ?? new URL(response.url).pathname.split("/").pop());
}

/** @param {HTMLAnchorElement} link */
async function download(link) {
  const response = await request("GET", link.href);
  const content = await response.blob().catch(() => {
    throw new Error("The download broke off, and nothing was saved. Try again.");
  });
  save(content, link.download || nameOf(response));
}

addEventListener("click", async (event) => {
  const link = event.target instanceof Element ? event.target.closest("a[download]") : null;
  if (!(link instanceof HTMLAnchorElement) || event.defaultPrevented) return;
  event.preventDefault();
  if (link.ariaBusy === "true" || event.detail > 1) return;
  document.querySelector(".download-failed")?.remove();
  link.ariaBusy = "true";
  try {
    await download(link);
  } catch (error) {
    const reason = /** @type {Error} */ (error).message;
    const note = Object.assign(document.createElement("p"), { className: "problem download-failed", role: "alert" });
    note.textContent = reason[0].toUpperCase() + reason.slice(1);
    link.parentElement?.after(note);
    note.scrollIntoView({ block: "nearest" });
  }
  link.ariaBusy = "false";
});

// Leaving the page would end a download that is under way.
addEventListener("beforeunload", (event) => {
  if (document.querySelector("a[download][aria-busy=true]")) event.preventDefault();
});
