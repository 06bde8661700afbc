// Puts a page that a program has rendered in the place of a page's file.

/** @param {string} html which a program has escaped */
export function show(html) {
  const page = new DOMParser().parseFromString(html, "text/html");
  for (const unread of page.querySelectorAll("noscript")) unread.remove(); // the parser takes it that scripts are off
  document.title = page.title;
  // The file's icon has a relative address, and this page may move to another folder's.
  document.querySelector("link[rel=icon]")?.replaceWith(...page.querySelectorAll("link[rel=icon]"));
  for (const { name, value } of page.documentElement.attributes) document.documentElement.setAttribute(name, value);
  for (const module of document.querySelectorAll("link[data-runs]")) module.remove();
  document.head.append(...page.querySelectorAll("link[data-runs]"));
  const loading = document.getElementById("loading");
  if (loading) page.getElementById("loading")?.replaceWith(loading);
  document.body.replaceWith(page.body);
  dispatchEvent(new Event("rendered"));
}

/** Runs the page's own modules, in their order. */
export async function runModules() {
  for (const module of document.querySelectorAll("link[data-runs]"))
    await import(/** @type {HTMLLinkElement} */ (module).href);
}
