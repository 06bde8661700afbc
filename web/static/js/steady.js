// Text that changes during a race takes the lines that it needs, and keeps them, so that the plots beside it do not shake.
import { findAll } from "./dom.js";

const texts = findAll(".verdict, .plot figcaption, .model, [data-slot=ranking]", HTMLElement);

/** The width at which each has its height. @type {Map<HTMLElement, number>} */
const widths = new Map();

/** Keeps each text at the greatest height that it has had at its present width. */
function hold() {
  for (const text of texts.filter((text) => text.offsetWidth !== widths.get(text))) text.style.minHeight = "";
  const boxes = texts.map((text) => ({ text, width: text.offsetWidth, height: text.getBoundingClientRect().height }));
  for (const { text, width, height } of boxes) {
    widths.set(text, width);
    if (height > 0) text.style.minHeight = `${height}px`;
  }
}

/** Lets each take the height that it needs now. */
function release() {
  widths.clear();
  hold();
}

// An observer that resized what it observes would be reported as a loop.
const observer = new ResizeObserver(() => requestAnimationFrame(hold));
for (const text of texts) observer.observe(text);
for (const type of ["resize", "restyle"]) addEventListener(type, release);
// A table that is folded away gives its room back.
addEventListener("toggle", ({ target }) => target instanceof HTMLDetailsElement && release(), { capture: true });
