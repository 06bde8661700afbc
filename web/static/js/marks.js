import { colourOf, values } from "./figure.js";
import { fontOf, leading, thinned, widthOf } from "./labels.js";

/** @import {Mark} from "./figure.js" */

/**
 * Where and how to draw, in canvas pixels.
 * @typedef {object} Surface
 * @property {CanvasRenderingContext2D} ctx
 * @property {(value: number) => number} x
 * @property {(value: number) => number} y
 * @property {{left: number, top: number, width: number, height: number}} box
 * @property {number} unit pixels for a width of 1
 * @property {number} em the height of text
 * @property {string} family
 * @property {string} paper the colour behind the plot
 * @property {string} muted
 */

/** @typedef {(s: Surface, mark: Mark, xs: ArrayLike<number>, ys: ArrayLike<number>) => void} Painter */

/** @type {Record<Exclude<Mark["kind"], "text">, Painter>} */
const painters = {
  line({ ctx, x, y }, _, xs, ys) {
    let joined = false;
    for (let i = 0; i < xs.length; i++) {
      const [across, down] = [x(xs[i]), y(ys[i])];
      const finite = Number.isFinite(across + down);
      if (finite && joined) ctx.lineTo(across, down);
      else if (finite) ctx.moveTo(across, down);
      joined = finite;
    }
    if (xs.length === 1) ctx.arc(x(xs[0]), y(ys[0]), ctx.lineWidth, 0, 2 * Math.PI);
    ctx.stroke();
  },

  points({ ctx, x, y, unit }, mark, xs, ys) {
    const sizes = values(mark.z);
    for (let i = 0; i < xs.length; i++) {
      const radius = (mark.width ?? 2) * unit * (sizes[i] ?? 1);
      ctx.moveTo(x(xs[i]) + radius, y(ys[i]));
      ctx.arc(x(xs[i]), y(ys[i]), radius, 0, 2 * Math.PI);
    }
    ctx.lineWidth = unit * 1.2;
    if (mark.hollow) ctx.stroke();
    else ctx.fill();
  },

  band({ ctx, x, y, unit }, mark, xs, lower) {
    const [upper, pad] = [values(mark.z), ((mark.width ?? 0) * unit) / 2];
    for (let from = 0, to = 0; from < xs.length; from = ++to) {
      ctx.moveTo(x(xs[from]), y(lower[from]) + pad);
      for (; to < xs.length && !Number.isNaN(lower[to]); to++) ctx.lineTo(x(xs[to]), y(lower[to]) + pad);
      for (let i = to - 1; i >= from; i--) ctx.lineTo(x(xs[i]), y(upper[i]) - pad);
    }
    ctx.fill();
  },

  boxes({ ctx, x, y }, _, xs, ys) {
    for (let i = 0; i + 1 < xs.length; i += 2) {
      ctx.rect(x(xs[i]), y(ys[i]), x(xs[i + 1]) - x(xs[i]), y(ys[i + 1]) - y(ys[i]));
    }
    ctx.fill();
  },

  rug({ ctx, x, box, unit }, _, xs) {
    for (let i = 0; i < xs.length; i++) ctx.rect(x(xs[i]), box.top + box.height, unit, -9 * unit);
    ctx.fill();
  },

  heat({ ctx, x, y }, mark, xs, ys) {
    ctx.imageSmoothingEnabled = mark.smooth ?? false;
    const image = heatImage(values(mark.z), mark.columns ?? 1, mark.ramp ?? []);
    ctx.drawImage(image, x(xs[0]), y(ys[1]), x(xs[1]) - x(xs[0]), y(ys[0]) - y(ys[1]));
  },
};

/**
 * Writes text with a halo, so that it reads over lines.
 * @param {Surface} s
 * @param {string} text
 * @param {number} across
 * @param {number} down
 */
function write({ ctx, em, family, paper }, text, across, down) {
  Object.assign(ctx, { font: fontOf({ size: em, family, bold: true }), textAlign: "left", textBaseline: "middle" });
  Object.assign(ctx, { strokeStyle: paper, lineWidth: em / 3, lineJoin: "round" });
  ctx.strokeText(text, across, down);
  ctx.fillText(text, across, down);
}

/**
 * Writes labels beside their points, within the plot. One shrinks to fit, and is left out rather than cut off or
 * written over an earlier one.
 * @param {Surface} s
 * @param {Mark[]} marks
 */
function drawLabels(s, marks) {
  const { left, top, width, height } = s.box;
  /** @type {DOMRect[]} */
  const taken = [];
  for (const mark of marks) {
    const [label, anchor, y, [tallest]] = [mark.label ?? "", mark.anchor ?? "", values(mark.y)[0], values(mark.z)];
    const across = Number(anchor.includes("e")) - Number(anchor.includes("w"));
    const down = Number(anchor.includes("s")) - Number(anchor.includes("n"));
    const start = s.x(values(mark.x)[0]) + across * 0.45 * s.em;
    const room = [start - left, 2 * Math.min(start - left, left + width - start), left + width - start][across + 1];
    const full = widthOf(label, { size: s.em, family: s.family, bold: true });
    const inPlot = Math.abs(s.y(y) - top - height / 2) <= height / 2 + 1;
    const scale = Math.min(1, room / full, tallest ? (s.y(y) - s.y(y + tallest)) / s.em : 1);
    if (!inPlot || !(room / full > 0.7 || tallest)) continue;

    const em = scale * s.em;
    const middle = Math.min(Math.max(s.y(y) + down * 0.8 * s.em, top + em / 2), top + height - em / 2);
    const box = new DOMRect(start + ((across - 1) * scale * full) / 2, middle - em / 2, scale * full, em);
    if (taken.some((t) => t.left < box.right && box.left < t.right && t.top < box.bottom && box.top < t.bottom))
      continue;
    taken.push(box);
    s.ctx.fillStyle = colourOf(mark);
    write({ ...s, em }, label, box.left, middle);
  }
}

/**
 * @param {ArrayLike<number>} levels from 0 to 1, in rows from the bottom
 * @param {number} columns
 * @param {string[]} ramp
 * @returns {OffscreenCanvas}
 */
function heatImage(levels, columns, ramp) {
  const stops = ramp.map((hex) => [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16)));
  const image = new ImageData(columns, levels.length / columns);
  for (let i = 0; i < levels.length; i++) {
    if (Number.isNaN(levels[i])) continue;
    const place = Math.min(Math.max(levels[i], 0), 0.999999) * (stops.length - 1);
    const [from, to, share] = [stops[Math.floor(place)], stops[Math.floor(place) + 1], place % 1];
    const pixel = 4 * ((image.height - 1 - Math.floor(i / columns)) * columns + (i % columns));
    for (let c = 0; c < 3; c++) image.data[pixel + c] = from[c] + share * (to[c] - from[c]);
    image.data[pixel + 3] = 255;
  }
  const canvas = new OffscreenCanvas(image.width, image.height);
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

/**
 * Names lines at their right-hand ends, moving the names apart where they would overlap.
 * @param {Surface} s
 * @param {Mark[]} marks
 */
function drawTags(s, marks) {
  const { top, height, left, width } = s.box;
  const tags = marks
    .map((mark) => ({ mark, down: Math.max(top, s.y(values(mark.y).at(-1) ?? Number.NaN)) }))
    .sort((a, b) => a.down - b.down);
  const gap = Math.min(leading * s.em, height / (tags.length - 1));
  for (let i = 1; i < tags.length; i++) tags[i].down = Math.max(tags[i].down, tags[i - 1].down + gap);
  for (const [i, { mark, down }] of tags.entries()) {
    s.ctx.fillStyle = colourOf(mark);
    const lowest = top + height - (tags.length - 1 - i) * gap;
    write({ ...s, em: Math.min(s.em, gap) }, mark.tag ?? "", left + width + s.em / 2, Math.min(down, lowest));
  }
}

/**
 * @param {Surface} s
 * @param {Mark} mark
 */
function drawColourBar({ ctx, box, em, family, muted }, mark) {
  const left = box.left + box.width + 0.8 * em;
  const ramp = mark.ramp ?? [];
  const gradient = ctx.createLinearGradient(0, box.top + box.height, 0, box.top);
  for (const [i, colour] of ramp.entries()) gradient.addColorStop(i / (ramp.length - 1), colour);
  ctx.fillStyle = gradient;
  ctx.fillRect(left, box.top, em, box.height);
  Object.assign(ctx, { fillStyle: muted, font: `${em}px ${family}`, textAlign: "left", textBaseline: "middle" });
  const ticks = (mark.bar ?? []).map(({ at, label }) => ({
    label,
    centre: box.top + (1 - at) * box.height,
    extent: em,
  }));
  for (const [i, kept] of thinned(ticks).entries())
    if (kept) ctx.fillText(ticks[i].label, left + 1.4 * em, ticks[i].centre);
}

/**
 * @param {Surface} s
 * @param {Mark[]} marks
 */
export function drawMarks(s, marks) {
  const { ctx, box, unit } = s;
  ctx.save();
  ctx.beginPath();
  ctx.rect(box.left, box.top, box.width, box.height);
  ctx.clip();
  for (const mark of marks) {
    if (mark.kind === "text") continue;
    ctx.strokeStyle = ctx.fillStyle = colourOf(mark);
    Object.assign(ctx, { globalAlpha: mark.alpha ?? 1, lineWidth: (mark.width ?? 1) * unit, lineJoin: "bevel" });
    ctx.setLineDash((mark.dash ?? []).map((length) => length * unit));
    ctx.beginPath();
    painters[mark.kind](s, mark, values(mark.x), values(mark.y));
  }
  ctx.restore();

  ctx.save();
  drawLabels(
    s,
    marks.filter((mark) => mark.kind === "text" && mark.label),
  );
  drawTags(
    s,
    marks.filter((mark) => mark.tag),
  );
  for (const mark of marks) if (mark.bar) drawColourBar(s, mark);
  ctx.restore();
}
