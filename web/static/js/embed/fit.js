// An embedded picture never scrolls. Where its text and its least plots need more room than the frame has, the type shrinks.
import { find, findAll } from "../dom.js";

const [root, main] = [document.documentElement, find("main", HTMLElement)];
const [leastScale, step] = [0.6, 0.04];
let [scale, waiting] = [1, 0];

/** @param {number} to */
function setScale(to) {
  scale = to;
  root.style.setProperty("--type-scale", String(scale));
  dispatchEvent(new Event("restyle"));
}

/** @param {HTMLElement} box */
const overflows = (box) => box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1;

/** The type grows again only with the frame, or a caption that changes would make the picture shake. */
function shrink() {
  waiting = 0;
  const boxes = [main, ...findAll(".desk:not(:has([aria-expanded=true])), .ranking", HTMLElement)];
  while (scale > leastScale && boxes.some(overflows)) setScale(scale - step);
}

function shrinkSoon() {
  if (!waiting) waiting = requestAnimationFrame(shrink);
}

new MutationObserver(shrinkSoon).observe(main, {
  subtree: true,
  childList: true,
  attributeFilter: ["hidden", "class"],
});

function refit() {
  // The stage has the layout of one of its plots where there is no room for them all.
  document
    .querySelector(".stage")
    ?.classList.toggle("compact", matchMedia("(width < 50rem), (height < 32rem)").matches);
  setScale(1);
  shrinkSoon();
}

addEventListener("resize", refit);
refit();
