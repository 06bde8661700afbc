import { Chart } from "./chart.js";
import { find, setText } from "./dom.js";
import { embedded } from "./sight.js";
import "./steady.js";

/** @import {Figure, Mark} from "./figure.js" */

const svg = "http://www.w3.org/2000/svg";

/**
 * @param {Mark} mark
 * @returns {HTMLElement}
 */
function legendEntry(mark) {
  const [entry, swatch] = [document.createElement("span"), document.createElementNS(svg, "svg")];
  const line = swatch.appendChild(document.createElementNS(svg, "path"));
  const dot = mark.kind === "points";
  swatch.setAttribute("class", dot ? "swatch dot" : "swatch");
  swatch.setAttribute("viewBox", dot ? "24 0 8 8" : "0 0 34 8");
  line.setAttribute("d", dot ? (mark.hollow ? "M28 1a3 3 0 1 0 .01 0" : "M28 4h0") : "M0 4h34");
  line.setAttribute("fill", "none");
  line.setAttribute("stroke", `light-dark(${mark.colour.join()})`);
  line.setAttribute("stroke-width", mark.hollow ? "1.5" : mark.kind === "line" ? "3" : "8");
  line.setAttribute("stroke-linecap", dot ? "round" : "butt");
  line.setAttribute("stroke-dasharray", (mark.dash ?? []).join(" "));
  if (mark.kind === "band") line.setAttribute("opacity", "0.4");
  entry.append(swatch, mark.label ?? "");
  return entry;
}

/**
 * @param {Figure} figure
 * @returns {number} how many more lines of text it has than the lowest canvas holds, for many tags and a long title
 */
function moreLines(figure) {
  const [tagsHeld, lettersInALine] = [6, 45];
  const tags = figure.marks?.filter((mark) => mark.tag).length ?? 0;
  return Math.max(tags - tagsHeld, 0) + Math.min(Math.floor(figure.x.title.length / lettersInALine), 2);
}

/** A figure's frame on a page: its chart, legend, caption and text alternative. */
export class Card {
  #legendKey = "";
  #parts;

  /**
   * @param {HTMLElement} element
   * @param {(from: number, to: number) => void} [onZoom]
   */
  constructor(element, onZoom) {
    const part = (/** @type {string} */ selector) => find(selector, HTMLElement, element);
    this.element = element;
    this.canvas = part(".canvas");
    this.chart = new Chart(this.canvas, onZoom);
    this.canvas.addEventListener("mousemove", (event) => {
      this.canvas.style.cursor = this.chart.linkAt(event) ? "pointer" : "";
    });
    this.canvas.addEventListener("click", (event) => {
      const link = this.chart.linkAt(event);
      if (link && embedded) open(link, "_blank", "noopener");
      else if (link) location.assign(link);
    });
    this.#parts = { placeholder: part(".placeholder"), legend: part(".legend"), note: part(".note") };
    const first = element.querySelector(":scope > script")?.textContent;
    if (first) this.show(JSON.parse(first));
  }

  /** @param {Figure} figure */
  show(figure) {
    const { placeholder, legend, note } = this.#parts;
    placeholder.hidden = !figure.empty;
    setText(placeholder, figure.empty ?? "");
    setText(note, figure.note);
    this.canvas.setAttribute("aria-label", figure.alt);

    const named = (figure.marks ?? []).filter(
      (mark) => mark.label && !mark.tag && !["text", "heat"].includes(mark.kind),
    );
    const key = named.map((mark) => mark.label + mark.colour[0]).join();
    if (key !== this.#legendKey) legend.replaceChildren(...named.map(legendEntry));
    this.#legendKey = key;
    if (figure.empty) return;
    this.canvas.style.setProperty("--more-lines", String(moreLines(figure)));
    this.chart.show(figure);
  }
}
