import { Card } from "./cards.js";
import { findAll } from "./dom.js";
import { connect } from "./socket.js";

/** @import {Figure} from "./figure.js" */

/**
 * What a page shows, as a View has it.
 * @typedef {object} Shown
 * @property {() => URLSearchParams} query
 * @property {(settings: Record<string, string>) => void} set
 * @property {(listener: () => void) => void} onChange
 */

/**
 * Keeps the cards and slots inside a block up to date from the block's websocket.
 * @template {{finished: boolean}} Status
 * @param {HTMLElement} block
 * @param {Shown} view
 * @param {{onStatus?: (status: Status) => void, onLost?: (gone: boolean) => void}} [handlers]
 * @returns {Map<string, Card>} by their plots' names
 */
export function follow(block, view, { onStatus, onLost } = {}) {
  /** @type {(from: number, to: number) => void} */
  const zoom = (from, to) => view.set({ from: String(Math.max(0, Math.floor(from))), to: String(Math.ceil(to)) });
  const canZoom = document.querySelector("[data-view][name=from]") !== null;

  /** @type {Map<string, Card>} */
  const cards = new Map();
  for (const element of findAll("[data-plot]", HTMLElement, block)) {
    const zooms = canZoom && "zooms" in element.dataset;
    const card = new Card(element, zooms ? zoom : undefined);
    if (zooms) card.canvas.addEventListener("dblclick", () => view.set({ from: "", to: "" }));
    cards.set(element.dataset.plot ?? "", card);
  }
  const slots = findAll("[data-slot]", HTMLElement, block).map((element) => ({ element, html: "" }));

  /** The server builds these only while the chains stand still. @type {Set<Element>} */
  const outOfSight = new Set();

  const viewChanged = connect(block.dataset.socket ?? "", {
    view() {
      const query = view.query();
      for (const [name, { element }] of cards) {
        if (!element.closest("details:not([open])")) query.append(outOfSight.has(element) ? "later" : "plot", name);
      }
      return String(query);
    },

    /** @param {{status: Status, slots: Record<string, string>, figures: Record<string, Figure>}} frame */
    onFrame({ status, slots: contents, figures }) {
      for (const slot of slots) {
        const html = contents[slot.element.dataset.slot ?? ""];
        if (html !== undefined && html !== slot.html) slot.element.innerHTML = slot.html = html; // escaped by the server
      }
      for (const [name, figure] of Object.entries(figures)) cards.get(name)?.show(figure);
      onStatus?.(status);
      block.dataset.finished = String(status.finished);
    },

    onLost,
  });
  view.onChange(viewChanged);

  const sight = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) outOfSight[isIntersecting ? "delete" : "add"](target);
    viewChanged();
  });
  for (const { element } of cards.values()) sight.observe(element);
  return cards;
}
