import "./locale.js"; // before uPlot
import uPlot from "../vendor/uplot/uPlot.esm.js";
import { onScale, ticksOf } from "./axes.js";
import { values } from "./figure.js";
import { drawMarks } from "./marks.js";

/** @import {Figure, Tick} from "./figure.js" */

/** Draws figures in an element. uPlot lays out the axes and takes the drags; the marks are drawn over it. */
export class Chart {
  /** @type {uPlot | undefined} */
  #plot;
  /** @type {Figure | undefined} */
  #figure;
  /** What the plot was built for. A figure of another shape needs a new one. */
  #shape = "";
  #size = { width: 0, height: 0 };
  #look = { em: 12, weight: 1, family: "", paper: "", muted: "", grid: "" };
  /** @type {{x: Tick[], y: Tick[]}} */
  #ticks = { x: [], y: [] };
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
      em: Number.parseFloat(style.fontSize),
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
    const { em } = this.#look;
    this.#ticks.y = this.#apart(ticksOf(figure.y, Math.floor(this.#size.height / (3.2 * em))));
    const margins = this.#margins(figure);
    // Dates are wide, so they are given only what the margins leave.
    const shaped = Math.min(margins.across, (this.#size.height - 3.8 * em) * (figure.aspect ?? 0));
    const room = figure.x.tick_sets ? margins.across / 6 : shaped / 4.5 || this.#size.width / 7;
    this.#ticks.x = ticksOf(figure.x, Math.floor(room / em));
    const shape = JSON.stringify([this.#size, this.#look, margins, figure.x.title]);
    if (shape !== this.#shape) {
      this.#shape = shape;
      this.#plot?.destroy();
      this.#plot = new uPlot(this.#options(figure, margins), [[0], [0]], this.#host);
    }
    const plot = /** @type {uPlot} */ (this.#plot);
    plot.axes[1].label = figure.y.title;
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
   * Leaves out the label of a tick that would run into the last one, as in low lanes.
   * @param {Tick[]} ticks of the vertical axis
   * @returns {Tick[]}
   */
  #apart(ticks) {
    const [{ min, max }, { em }] = [this.#range("y"), this.#look];
    const least = (0.95 * em * (max - min)) / Math.max(this.#size.height - 3.8 * em, em);
    let last = Number.POSITIVE_INFINITY;
    return ticks.map((tick) => {
      if (Math.abs(tick.at - last) < least) return { at: tick.at, label: "" };
      last = tick.at;
      return tick;
    });
  }

  /**
   * Widths come in steps of two letters, so that the plot does not twitch as its labels change.
   * @param {Figure} figure
   */
  #margins(figure) {
    const { em } = this.#look;
    const width = (/** @type {string[]} */ texts) =>
      1.2 * em * Math.ceil(Math.max(0, ...texts.map((t) => t.length)) / 2);
    const marks = figure.marks ?? [];
    const bar = marks.flatMap((mark) => mark.bar ?? []).map((tick) => tick.label);
    const labels = figure.y.hidden ? 0 : Math.max(2.3 * em, width(this.#ticks.y.map((tick) => tick.label))) + 8;
    const right = Math.max(
      1.7 * em,
      figure.x.tick_sets ? 3 * em : 0, // half of a date, which may lie at the very end
      width(marks.map((mark) => mark.tag ?? "")) + em / 2,
      bar.length ? width(bar) + 2.6 * em : 0,
    );
    const [title, below] = [figure.y.hidden ? 0 : 1.6 * em, figure.x.hidden ? 0 : 3.3 * em];
    const [across, down] = [this.#size.width - labels - title - right, this.#size.height - below - em / 2];
    const beside = figure.aspect ? Math.max(across - down * figure.aspect, 0) / 2 : 0;
    const above = figure.aspect ? Math.max(down - across / figure.aspect, 0) / 2 : 0;
    return { labels, across, padding: [em / 2 + above, right + beside, above, beside].map(Math.round) };
  }

  /**
   * @param {Figure} figure
   * @param {{labels: number, padding: number[]}} margins
   * @returns {uPlot.Options}
   */
  #options(figure, margins) {
    const { em, family, muted, grid } = this.#look;
    const font = `${Math.round(em)}px ${family}`;
    /** @type {(name: "x" | "y", size: number) => uPlot.Axis} */
    const axis = (name, size) => ({
      show: !figure[name].hidden,
      label: figure[name].title,
      labelSize: 1.6 * em,
      labelFont: font,
      font,
      size,
      gap: 3,
      space: 1,
      stroke: muted,
      grid: { stroke: grid, width: 1 },
      ticks: { stroke: grid, width: 1, size: 4 },
      splits: () => this.#ticks[name].map((tick) => tick.at),
      values: () => this.#ticks[name].map((tick) => tick.label),
    });
    /** @type {(name: "x" | "y") => uPlot.Scale} */
    const scale = (name) => ({ time: false, range: () => [this.#range(name).min, this.#range(name).max] });
    return {
      ...this.#size,
      padding: /** @type {uPlot.Padding} */ (margins.padding),
      legend: { show: false },
      series: [{}, { paths: () => null, points: { show: false } }],
      scales: { x: scale("x"), y: scale("y") },
      axes: [axis("x", 1.7 * em), axis("y", margins.labels)],
      cursor: { show: Boolean(this.#onZoom), y: false, points: { show: false }, drag: { setScale: false, dist: 4 } },
      hooks: { draw: [(plot) => this.#draw(plot)], setSelect: [(plot) => this.#select(plot)] },
    };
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
    this.onDraw?.(figure, new DOMRect(...[box.left, box.top, box.width, box.height].map((v) => v / uPlot.pxRatio)));
  }

  /** @param {uPlot} plot */
  #select(plot) {
    const { left, width } = plot.select;
    if (width > 0) this.#onZoom?.(plot.posToVal(left, "x"), plot.posToVal(left + width, "x"));
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
  }
}
