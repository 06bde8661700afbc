import { Card } from "./cards.js";
import { findAll } from "./dom.js";
import { connect } from "./socket.js";

/** @import {Figure} from "./figure.js" */
/** @import {Status} from "./transport.js" */
/** @import {View} from "./view.js" */

/** @typedef {{status?: Status, finished?: boolean, slots?: Record<string, string>, figures: Record<string, Figure>}} Frame */

/**
 * Keeps the cards and slots inside a block up to date from the block's websocket.
 * @param {HTMLElement} block
 * @param {View} view
 * @param {{onStatus?: (status: Status) => void, onLost?: (gone: boolean) => void}} [handlers]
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

  const viewChanged = connect(block.dataset.socket ?? "", {
    view() {
      const query = view.query();
      for (const [name, card] of cards) if (!card.element.closest("details:not([open])")) query.append("plot", name);
      return String(query);
    },

    /** @param {Frame} frame */
    onFrame({ status, finished, slots: contents, figures }) {
      if (status) onStatus?.(status);
      for (const slot of slots) {
        const html = contents?.[slot.element.dataset.slot ?? ""];
        if (html !== undefined && html !== slot.html) slot.element.innerHTML = slot.html = html; // escaped by the server
      }
      for (const [name, figure] of Object.entries(figures)) cards.get(name)?.show(figure);
      block.dataset.finished = String(finished ?? status?.finished);
    },

    onLost,
  });
  view.onChange(viewChanged);
}
