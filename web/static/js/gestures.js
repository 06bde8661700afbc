// Dragging, scrolling and pinching on a plot of the plane.

import { embedded } from "./sight.js";

/** @import {Card} from "./cards.js" */
/** @typedef {[number, number]} Point */

/**
 * @param {Card} card
 * @param {object} plane
 * @param {() => Point | undefined} plane.handle a point that can be dragged, if there is one
 * @param {(to: Point) => void} plane.moveHandle
 * @param {() => {centre: Point, perPixel: Point}} plane.window what is wanted, which the picture may lag behind
 * @param {(centre: Point, closer: number) => void} plane.look moves the centre, and zooms in by a factor
 */
export function addGestures({ canvas, chart }, plane) {
  const reach = 24; // pixels from the handle
  /** Each pointer that is down, with its last place on the screen. @type {Map<number, Point>} */
  const pointers = new Map();
  let holding = false;

  /** @param {MouseEvent} event */
  function isOnHandle(event) {
    const handle = plane.handle();
    if (!handle) return false;
    const [x, y] = chart.place(event);
    return Math.hypot(x - handle[0], y - handle[1]) < reach * plane.window().perPixel[0];
  }

  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.clientX, event.clientY]);
    holding = pointers.size === 1 && isOnHandle(event);
  });
  canvas.addEventListener("lostpointercapture", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("pointermove", (event) => {
    const last = pointers.get(event.pointerId);
    canvas.classList.toggle("on-handle", last ? holding : isOnHandle(event));
    if (!last) return;
    pointers.set(event.pointerId, [event.clientX, event.clientY]);
    if (holding) return plane.moveHandle(chart.place(event));
    const { centre, perPixel } = plane.window();
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    const apart = (/** @type {Point} */ [x, y]) => (other ? Math.hypot(x - other[0], y - other[1]) || 1 : 1);
    const [across, up] = perPixel.map((length) => length / pointers.size);
    plane.look(
      [centre[0] - (event.clientX - last[0]) * across, centre[1] + (event.clientY - last[1]) * up],
      apart([event.clientX, event.clientY]) / apart(last),
    );
  });

  canvas.addEventListener("wheel", (event) => {
    if (embedded && !event.ctrlKey) return; // the wheel scrolls the page around the frame, and a pinch comes with Ctrl
    event.preventDefault();
    const [closer, under, { centre }] = [event.deltaY < 0 ? 1.12 : 1 / 1.12, chart.place(event), plane.window()];
    plane.look([under[0] + (centre[0] - under[0]) / closer, under[1] + (centre[1] - under[1]) / closer], closer);
  });
}
