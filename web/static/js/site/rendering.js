// Puts a page that a program has rendered in the place of a page's file.

/**
 * Opens what the reader has opened while they waited, so that they keep their place.
 * @param {Document} page
 */
function keepOpen(page) {
  for (const opened of document.querySelectorAll("details[open]")) {
    const part = opened.closest("[id]") ?? document.body;
    const index = [...part.querySelectorAll("details")].indexOf(/** @type {HTMLDetailsElement} */ (opened));
    const samePart = page.getElementById(part.id);
    (part === opened ? samePart : samePart?.querySelectorAll("details")[index])?.setAttribute("open", "");
  }
}

/** @param {string} html which a program has escaped */
export function show(html) {
  const page = new DOMParser().parseFromString(html, "text/html");
  for (const unread of page.querySelectorAll("noscript")) unread.remove(); // the parser takes it that scripts are off
  document.title = page.title;
  // The file's icon has a relative address, and this page may move to another folder's. Its element stays, since
  // a browser that finds none asks the host for /favicon.ico.
  const icon = page.querySelector("link[rel=icon]")?.getAttribute("href");
  if (icon) document.querySelector("link[rel=icon]")?.setAttribute("href", icon);
  for (const { name, value } of page.documentElement.attributes) document.documentElement.setAttribute(name, value);
  for (const module of document.querySelectorAll("link[data-runs]")) module.remove();
  document.head.append(...page.querySelectorAll("link[data-runs]"));
  const loading = document.getElementById("loading");
  if (loading) page.getElementById("loading")?.replaceWith(loading);
  keepOpen(page);
  document.body.replaceWith(page.body);
  dispatchEvent(new Event("rendered"));
}

/** Runs the page's own modules, in their order. */
export async function runModules() {
  for (const module of document.querySelectorAll("link[data-runs]"))
    await import(/** @type {HTMLLinkElement} */ (module).href);
}
