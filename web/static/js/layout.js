// Shares a chart's room between the plotting area and the text around it.
import { onScale, ticksOf } from "./axes.js";
import { abridged, leading, thinned, titleIn, widthOf } from "./labels.js";

/** @import {Axis, Figure, Tick} from "./figure.js" */
/** @import {Title, Type} from "./labels.js" */

/**
 * @typedef {object} Layout
 * @property {{x: Tick[], y: Tick[]}} ticks
 * @property {{x: Title, y: Title}} titles
 * @property {{left: number, below: number, padding: number[]}} margins the axes' sizes, and the space outside them
 */

/**
 * @param {Title} title
 * @param {number} em
 * @returns {number} what it takes of the margin
 */
export function depthOf({ lines, type }, em) {
  return 1.6 * em + (lines.length - 1) * leading * type.size;
}

/**
 * @param {Axis} axis
 * @param {Tick} tick
 * @returns {number} from 0 to 1
 */
function shareOf(axis, tick) {
  const [low, high] = [onScale(axis, axis.min), onScale(axis, axis.max)];
  return (tick.at - low) / (high - low);
}

/**
 * @param {Tick[]} ticks
 * @param {(tick: Tick) => {centre: number, extent: number}} place
 * @returns {Tick[]} with no label where one would meet another
 */
function apart(ticks, place) {
  return thinned(ticks.map(place)).map((kept, i) => (kept ? ticks[i] : { ...ticks[i], label: "" }));
}

/**
 * Widths come in steps of about two letters, so that the plot does not twitch as its labels change.
 * @param {string[]} texts
 * @param {Type} type
 * @returns {number}
 */
function widest(texts, type) {
  const step = 1.2 * type.size;
  return step * Math.ceil(Math.max(0, ...texts.map((text) => widthOf(text, type))) / step);
}

/**
 * @param {Figure} figure
 * @param {Type} type
 * @returns {number} the room for tags, a colour bar, and half of the last label below
 */
function rightMargin(figure, type) {
  const [marks, em] = [figure.marks ?? [], type.size];
  const tags = marks.map((mark) => mark.tag ?? "");
  const bar = marks.flatMap((mark) => mark.bar ?? []).map((tick) => tick.label);
  const overhang = figure.x.hidden ? 0 : figure.x.tick_sets ? 3 * em : 1.9 * em;
  return Math.max(overhang, widest(tags, { ...type, bold: true }) + em / 2, bar.length && widest(bar, type) + 2.6 * em);
}

/**
 * @param {Axis} axis
 * @param {Type} type
 * @param {number} room how many labels to aim for
 * @param {{from: number, length: number, limit: number}} line where the axis lies in a chart of width limit
 * @returns {Tick[]} those on a second line begin with a line break
 */
function ticksBelow(axis, type, room, { from, length, limit }) {
  const place = (/** @type {Tick} */ tick) => ({
    centre: from + length * shareOf(axis, tick),
    extent: widthOf(tick.label, type) + type.size / 2,
  });
  const ticks = ticksOf(axis, room).map((tick, _, all) => {
    const { centre } = place(tick);
    const edge = 2 * Math.min(centre, limit - centre);
    const twoPlaces = Math.max((2 * length) / all.length - type.size, 5 * type.size);
    const label = axis.ticks
      ? abridged(tick.label, type, Math.max(Math.min(edge, twoPlaces), 4 * type.size))
      : tick.label;
    return { ...tick, label: widthOf(label, type) > edge ? "" : label };
  });
  if (!axis.ticks || thinned(ticks.map(place)).every(Boolean)) return apart(ticks, place);
  // A category cannot be told from its neighbours, as a number can, so these take two lines before any is left out.
  const [upper, lower] = [0, 1].map((line) => ticks.filter((_, i) => i % 2 === line));
  return [...apart(upper, place), ...apart(lower, place).map((tick) => ({ ...tick, label: `\n${tick.label}` }))];
}

/**
 * @param {Figure} figure
 * @param {{width: number, height: number}} size
 * @param {Type} type
 * @returns {Layout}
 */
export function layOut(figure, { width, height }, type) {
  const [{ x, y, aspect }, em] = [figure, type.size];
  const side = titleIn(y.title, type, height - 4);
  const titles = { x: titleIn(x.title, type, width - depthOf(side, em) - 4), y: side };
  const inView = (/** @type {Tick} */ tick) => Math.abs(shareOf(y, tick) - 0.5) < 0.501;
  const upright = ticksOf(y, Math.floor(height / (3.2 * em)))
    .filter(inView)
    .map((tick) => (y.ticks ? { ...tick, label: abridged(tick.label, type, Math.max(width / 3, 6 * em)) } : tick));
  const labels = upright.map((tick) => tick.label);
  const left = y.hidden ? 0 : Math.max(2.3 * em, widest(labels, type)) + 8 + depthOf(titles.y, em);
  const right = rightMargin(figure, type);
  const base = x.hidden ? 0 : 1.7 * em + depthOf(titles.x, em);

  const [across, down] = [width - left - right, height - base - em / 2];
  const beside = aspect ? Math.max(across - down * aspect, 0) / 2 : 0;
  const above = aspect ? Math.max(down - across / aspect, 0) / 2 : 0;
  const length = across - 2 * beside;
  // Dates are wide, so they are given only what the margins leave.
  const room = x.tick_sets ? across / 6 : aspect ? length / 4.5 : width / 7;
  const level = ticksBelow(x, type, Math.floor(room / em), { from: left + beside, length, limit: width });
  const secondLine = level.some((tick) => tick.label.startsWith("\n")) ? leading * em : 0;
  const tall = down - 2 * above - secondLine;
  return {
    ticks: { x: level, y: apart(upright, (tick) => ({ centre: tall * shareOf(y, tick), extent: em })) },
    titles,
    margins: {
      left: Math.round(left),
      below: Math.round(base + secondLine),
      padding: [em / 2 + above, right + beside, above, beside].map(Math.round),
    },
  };
}
