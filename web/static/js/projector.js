// What a lecturer needs on every page: full-screen plots, the link as a QR code, and keys.
import { find, findAll, link } from "./dom.js";

find("#qr", HTMLElement).addEventListener("beforetoggle", () => {
  const path = location.pathname + location.search;
  find("#qr img", HTMLImageElement).src = link(`/qr.svg?${new URLSearchParams({ path })}`);
  find("#qr .link", HTMLElement).textContent = location.origin + path;
});

for (const button of findAll("[data-fullscreen]", HTMLButtonElement)) {
  button.hidden = !document.fullscreenEnabled;
  button.addEventListener("click", () => {
    if (document.fullscreenElement) document.exitFullscreen();
    else button.closest("figure")?.requestFullscreen();
  });
}

/** What each key presses: the first of these that the page has. @type {Record<string, string[]>} */
const keys = {
  r: ["#run", "#to-stage"],
  p: ["#toggle"],
  " ": ["#toggle"],
  s: ["[data-action=step]"],
  arrowright: ["[data-action=step]"],
  f: [":fullscreen [data-fullscreen]", "figure:is(:hover, :focus-within) [data-fullscreen]", ".plot [data-fullscreen]"],
  q: ["[popovertarget=qr]"],
};

// Single keys work in projector mode alone, where they cannot surprise someone who dictates or types.
addEventListener("keydown", (event) => {
  const target = /** @type {HTMLElement} */ (event.target);
  const typing = target.matches("textarea, select, [type=text], [type=number], [type=search]");
  const ownKey = event.key.trim().length !== 1 && target.matches("input, button, summary");
  const modified = event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey;
  if (!("projector" in document.documentElement.dataset) || typing || ownKey || modified) return;
  const button = keys[event.key.toLowerCase()]?.flatMap((selector) => findAll(selector, HTMLElement))[0];
  if (button) event.preventDefault();
  button?.click();
});

// On a phone the menu scrolls sideways.
const here = document.querySelector(".top nav [aria-current]");
if (here instanceof HTMLElement && here.parentElement) here.parentElement.scrollLeft = here.offsetLeft - innerWidth / 2;
