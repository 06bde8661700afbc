import { link } from "./dom.js";

/** @typedef {{term: string, forms: string[], meaning: string, kind: string, link: string}} Entry */

/** What each marked element stands for. @type {WeakMap<Element, Entry>} */
export const meanings = new WeakMap();

const tip = Object.assign(document.createElement("div"), { id: "tip", role: "tooltip", popover: "manual" });
document.querySelector("main")?.append(tip);

/** @type {Element | undefined} */
let owner;
let timer = 0;

function hide() {
  clearTimeout(timer);
  owner?.removeAttribute("aria-describedby");
  owner = undefined;
  if (tip.matches(":popover-open")) tip.hidePopover();
}

/** Puts the tip under its term, or above it where there is no room. */
function place() {
  if (!owner?.isConnected) return;
  const [term, size, margin] = [owner.getBoundingClientRect(), tip.getBoundingClientRect(), 6];
  const left = Math.min(term.left + (term.width - size.width) / 2, document.body.clientWidth - size.width - margin);
  const { top, bottom } = (owner.closest("math") ?? owner).getBoundingClientRect(); // a formula stays in sight
  const fits = bottom + size.height + 2 * margin < innerHeight;
  tip.style.left = `${Math.max(margin, left)}px`;
  tip.style.top = `${fits ? bottom + margin : top - size.height - margin}px`;
}

/** @param {Element} element */
function show(element) {
  const entry = /** @type {Entry} */ (meanings.get(element));
  hide();
  owner = element;
  const name = Object.assign(document.createElement("a"), {
    href: link(entry.link),
    textContent: entry.term,
    tabIndex: -1,
  });
  tip.replaceChildren(name, " ", entry.meaning);
  element.setAttribute("aria-describedby", tip.id);
  tip.showPopover();
  place();
}

/** @type {(event: Event) => Element | null} */
const termOf = ({ target }) => (target instanceof Element ? target.closest(".term") : null);
/** @type {(event: Event) => boolean} */
const onTip = ({ target }) => target instanceof Node && tip.contains(target);

// The delays let a pointer pass over a term, and cross from a term to its tip.
addEventListener("pointerover", (event) => {
  if (event.pointerType === "touch") return;
  const term = termOf(event);
  clearTimeout(timer);
  if (term && term !== owner && event.buttons === 0) timer = setTimeout(show, 200, term);
  else if (!term && !onTip(event) && owner !== document.activeElement) timer = setTimeout(hide, 250);
});
for (const type of ["click", "focusin"]) {
  addEventListener(type, (event) => {
    const term = termOf(event);
    if (term && type === "click") event.preventDefault(); // a label would pass it on to its control
    if (term) show(term);
    else if (!onTip(event)) hide();
  });
}
// A phone sends no click for a tap on plain text.
addEventListener("pointerdown", (event) => termOf(event) || onTip(event) || hide());
addEventListener("keydown", (event) => {
  if (event.key === "Escape") hide();
  if (event.key === "Enter" && termOf(event)) tip.querySelector("a")?.click();
});
addEventListener("scroll", place, { capture: true, passive: true });
