import "./locale.js"; // before uPlot
import uPlot from "../vendor/uplot/uPlot.esm.js";
import { onScale } from "./axes.js";
import { values } from "./figure.js";
import { fontOf, leading, widthOf } from "./labels.js";
import { depthOf, layOut } from "./layout.js";
import { drawMarks } from "./marks.js";

/** @import {Figure} from "./figure.js" */
/** @import {Title} from "./labels.js" */
/** @import {Layout} from "./layout.js" */

/**
 * @param {uPlot.BBox} box in the canvas's pixels
 * @returns {DOMRect} in the page's
 */
function inPage(box) {
  return new DOMRect(...[box.left, box.top, box.width, box.height].map((length) => length / uPlot.pxRatio));
}

/** Draws figures in an element. uPlot draws the axes and takes the drags; the marks are drawn over it. */
export class Chart {
  /** @type {uPlot | undefined} */
  #plot;
  /** @type {Figure | undefined} */
  #figure;
  /** What the plot was built for. A figure of another shape needs a new one. */
  #shape = "";
  #size = { width: 0, height: 0 };
  #look = { em: 12, weight: 1, family: "", paper: "", muted: "", grid: "" };
  /** @type {Layout | undefined} */
  #layout;
  #host;
  #onZoom;
  /** Is told of each drawing, with the plotting area's place in the host. @type {((figure: Figure, area: DOMRect) => void) | undefined} */
  onDraw;

  /**
   * @param {HTMLElement} host
   * @param {(from: number, to: number) => void} [onZoom] is called for a drag along x
   */
  constructor(host, onZoom) {
    this.#host = host;
    this.#onZoom = onZoom;
    const restyle = () => {
      this.#measure();
      if (this.#figure) this.show(this.#figure);
    };
    this.#measure();
    new ResizeObserver(restyle).observe(host);
    addEventListener("restyle", restyle);
  }

  #measure() {
    const style = getComputedStyle(this.#host);
    this.#size = { width: this.#host.clientWidth, height: this.#host.clientHeight };
    this.#look = {
      em: Math.round(Number.parseFloat(style.fontSize)),
      weight: Number(style.getPropertyValue("--line-weight")),
      family: style.fontFamily,
      paper: style.backgroundColor,
      muted: style.color,
      grid: style.borderColor,
    };
  }

  /** @param {Figure} figure */
  show(figure) {
    this.#figure = figure;
    if (this.#size.width === 0) return;
    this.#layout = layOut(figure, this.#size, { size: this.#look.em, family: this.#look.family });
    const { margins } = this.#layout;
    const shape = JSON.stringify([this.#size, this.#look, margins]);
    if (shape !== this.#shape) {
      this.#shape = shape;
      this.#plot?.destroy();
      this.#plot = new uPlot(this.#options(figure, margins), [[0], [0]], this.#host);
    }
    const plot = /** @type {uPlot} */ (this.#plot);
    plot.batch(() => {
      plot.setScale("x", this.#range("x"));
      plot.setScale("y", this.#range("y"));
      plot.redraw(false, true);
    });
  }

  /** @returns {number} about the width over the height of the room that a figure's axes leave */
  shape() {
    const { em } = this.#look;
    return Math.max(1, this.#host.clientWidth - 5.7 * em - 8) / Math.max(1, this.#host.clientHeight - 3.8 * em);
  }

  /**
   * @param {MouseEvent} event
   * @returns {[number, number]} its place on linear axes
   */
  place(event) {
    const plot = this.#plot;
    if (!plot) return [0, 0];
    const box = plot.over.getBoundingClientRect();
    return [plot.posToVal(event.clientX - box.left, "x"), plot.posToVal(event.clientY - box.top, "y")];
  }

  /**
   * @param {MouseEvent} event
   * @returns {string | undefined} the address of the linked point under it
   */
  linkAt(event) {
    const figure = this.#figure;
    if (!this.#plot || !figure) return undefined;
    const box = this.#plot.over.getBoundingClientRect();
    for (const mark of figure.marks?.filter((mark) => mark.links) ?? []) {
      const ys = values(mark.y);
      for (const [i, x] of values(mark.x).entries()) {
        const across = this.#plot.valToPos(onScale(figure.x, x), "x");
        const down = this.#plot.valToPos(onScale(figure.y, ys[i]), "y");
        if (Math.hypot(box.left + across - event.clientX, box.top + down - event.clientY) < 12) return mark.links?.[i];
      }
    }
    return undefined;
  }

  /** @param {"x" | "y"} name */
  #range(name) {
    const axis = /** @type {Figure} */ (this.#figure)[name];
    return { min: onScale(axis, axis.min), max: onScale(axis, axis.max) };
  }

  /**
   * @param {Figure} figure
   * @param {Layout["margins"]} margins
   * @returns {uPlot.Options}
   */
  #options(figure, margins) {
    const { em, family, muted, grid } = this.#look;
    const ticks = (/** @type {"x" | "y"} */ name) => this.#layout?.ticks[name] ?? [];
    /** @type {(name: "x" | "y", size: number) => uPlot.Axis} */
    const axis = (name, size) => ({
      show: !figure[name].hidden,
      font: `${em}px ${family}`,
      lineGap: leading,
      size,
      gap: 3,
      space: 1,
      stroke: muted,
      grid: { stroke: grid, width: 1 },
      ticks: { stroke: grid, width: 1, size: 4 },
      splits: () => ticks(name).map((tick) => tick.at),
      values: () => ticks(name).map((tick) => tick.label),
    });
    /** @type {(name: "x" | "y") => uPlot.Scale} */
    const scale = (name) => ({ time: false, range: () => [this.#range(name).min, this.#range(name).max] });
    return {
      ...this.#size,
      padding: /** @type {uPlot.Padding} */ (margins.padding),
      legend: { show: false },
      series: [{}, { paths: () => null, points: { show: false } }],
      scales: { x: scale("x"), y: scale("y") },
      axes: [axis("x", margins.below), axis("y", margins.left)],
      cursor: { show: Boolean(this.#onZoom), y: false, points: { show: false }, drag: { setScale: false, dist: 4 } },
      hooks: {
        draw: [(plot) => this.#drawTitles(plot), (plot) => this.#draw(plot)],
        setSelect: [(plot) => this.#select(plot)],
      },
    };
  }

  /**
   * Centres each title on its axis, or as near to that as the chart's edges and the other title allow.
   * @param {uPlot} plot
   */
  #drawTitles({ ctx, bbox }) {
    const [{ titles, margins }, { em, muted }] = [/** @type {Layout} */ (this.#layout), this.#look];
    const box = inPage(bbox);
    /** @type {(title: Title, x: number, y: number, angle: number) => void} */
    const write = ({ lines, type }, x, y, angle) => {
      ctx.save();
      ctx.scale(uPlot.pxRatio, uPlot.pxRatio);
      ctx.translate(x, y);
      ctx.rotate(angle);
      Object.assign(ctx, { font: fontOf(type), fillStyle: muted, textAlign: "center", textBaseline: "middle" });
      for (const [i, line] of lines.entries()) ctx.fillText(line.trim(), 0, 0.8 * em + i * leading * type.size);
      ctx.restore();
    };
    /** @type {(title: Title, centre: number, from: number, to: number) => number} */
    const between = ({ lines, type }, centre, from, to) => {
      const half = Math.max(...lines.map((line) => widthOf(line.trim(), type))) / 2 + 1;
      return Math.min(Math.max(centre, from + half), to - half);
    };
    const [left, top] = [box.left - margins.left, box.bottom + margins.below - depthOf(titles.x, em)];
    write(titles.y, left, between(titles.y, box.top + box.height / 2, 0, this.#size.height), -Math.PI / 2);
    write(
      titles.x,
      between(titles.x, box.left + box.width / 2, left + depthOf(titles.y, em), this.#size.width),
      top,
      0,
    );
  }

  /** @param {uPlot} plot */
  #draw({ ctx, bbox: box }) {
    const figure = /** @type {Figure} */ (this.#figure);
    const [across, down] = [this.#range("x"), this.#range("y")];
    const { em, weight, family, paper, muted } = this.#look;
    /** @type {(value: number) => number} */
    const x = (value) => box.left + (box.width * (onScale(figure.x, value) - across.min)) / (across.max - across.min);
    /** @type {(value: number) => number} */
    const y = (value) => box.top + (box.height * (down.max - onScale(figure.y, value))) / (down.max - down.min);
    const surface = { ctx, box, x, y, family, paper, muted, em: em * uPlot.pxRatio, unit: weight * uPlot.pxRatio };
    drawMarks(surface, figure.marks ?? []);
    this.onDraw?.(figure, inPage(box));
  }

  /** @param {uPlot} plot */
  #select(plot) {
    const { left, width } = plot.select;
    if (width > 0) this.#onZoom?.(plot.posToVal(left, "x"), plot.posToVal(left + width, "x"));
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
  }
}
