// How an embedded picture behaves in another's page: it stays in its frame, and leaves the keys to the presenter.
import { find } from "../dom.js";
import "./fit.js";

const fullPage = find("#full-page", HTMLAnchorElement);

/** The full page opens with the settings that the picture has now. */
function updateLink() {
  dispatchEvent(new Event("saveview"));
  const address = new URL(location.href);
  for (const name of ["embed", "theme"]) address.searchParams.delete(name);
  address.hash = document.querySelector("main > .demo")?.id ?? "";
  fullPage.href = address.href;
}
for (const type of ["pointerdown", "focus", "click"]) fullPage.addEventListener(type, updateLink);

addEventListener("click", ({ target }) => {
  const link = target instanceof Element && target.closest("a[href]");
  if (link instanceof HTMLAnchorElement) link.target = "_blank";
});

/** Whether the pointer was used last. Somebody who came in by the Tab key keeps the focus. */
let pointing = false;

/** A click takes the focus into the frame, where the keys that turn slides would be lost. */
function returnFocus() {
  if (parent === window || document.querySelector(":popover-open")) return;
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  parent.focus();
}

addEventListener("pointerdown", () => {
  pointing = true;
});
addEventListener("pointerup", ({ target }) => {
  const needsKeys = "select, input[type=number]";
  if (!(target instanceof Element && target.closest(needsKeys))) {
    setTimeout(() => document.activeElement?.matches(needsKeys) || returnFocus()); // once the click has acted
  }
});
addEventListener("change", ({ target }) => pointing && target instanceof HTMLSelectElement && returnFocus());

/** The keys of a presenter's remote control, with their codes for reveal.js. @type {Record<string, number>} */
const pageKeys = { PageUp: 33, PageDown: 34 };

addEventListener("keydown", (event) => {
  pointing = false;
  if (event.key === "Escape") return returnFocus();
  if (!(event.key in pageKeys) || parent === window) return;
  if (event.target instanceof Element && event.target.matches("input, select")) event.preventDefault();
  for (const popover of document.querySelectorAll(":popover-open")) /** @type {HTMLElement} */ (popover).hidePopover();
  parent.postMessage(JSON.stringify({ method: "triggerKey", args: [pageKeys[event.key]] }), "*");
  returnFocus();
});
