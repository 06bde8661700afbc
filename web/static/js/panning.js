// Ties the gestures on a picture of a chain's steps to the page's settings.
import { find, findAll } from "./dom.js";
import { addGestures } from "./gestures.js";

/** @import {Point} from "./gestures.js" */

const field = (/** @type {string} */ name) => find(`[name=${name}]`, HTMLInputElement);

/** @returns {Point | undefined} the data point, while its sliders are on show */
function dataPoint() {
  const [y1, y2] = findAll("[name=y1], [name=y2]", HTMLInputElement);
  return y1 && !y1.closest("[hidden]") ? [y1.valueAsNumber, y2.valueAsNumber] : undefined;
}

/**
 * The page has the fields x1, x2 and log_zoom.
 * @param {import("./cards.js").Card} card
 * @param {import("./view.js").View} view
 */
export function addPanning(card, view) {
  /** @type {{centre: Point, perPixel: Point}} */
  let shown = { centre: [0, 0], perPixel: [1, 1] };
  card.chart.onDraw = ({ x, y }, area) => {
    shown = {
      centre: [(x.min + x.max) / 2, (y.min + y.max) / 2],
      perPixel: [(x.max - x.min) / area.width, (y.max - y.min) / area.height],
    };
  };
  /** @returns {Point} */
  const centre = () => (field("x1").value ? [Number(field("x1").value), Number(field("x2").value)] : shown.centre);
  /** @type {(point: Point) => Record<string, string>} */
  const lookingAt = (point) => {
    const decimals = (/** @type {number} */ axis) => Math.max(0, Math.ceil(-Math.log10(shown.perPixel[axis] / 4)));
    return { x1: point[0].toFixed(decimals(0)), x2: point[1].toFixed(decimals(1)) };
  };
  let unspentZoom = 0; // what a pinch has added that the slider is too coarse for
  addGestures(card, {
    handle: dataPoint,
    moveHandle: ([y1, y2]) => view.set({ y1: y1.toFixed(2), y2: y2.toFixed(2), ...lookingAt(centre()) }),
    window: () => ({ centre: centre(), perPixel: shown.perPixel }),
    look(to, closer) {
      const wanted = Number(field("log_zoom").value) + unspentZoom + Math.log10(closer);
      unspentZoom = wanted - Number(wanted.toFixed(2));
      view.set({ ...lookingAt(to), log_zoom: wanted.toFixed(2) });
    },
  });
}
