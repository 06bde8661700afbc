import { format } from "./axes.js";

/** @import {Card} from "./cards.js" */
/** @import {Axis, Figure} from "./figure.js" */

/** @typedef {[gamma: number, variance: number]} Point */

const [fewestPoints, mostPoints] = [2, 12];
/** The least gap between points and the edge or each other, and a key's move, as shares of an axis. */
const [gap, keyStep] = [0.015, 0.0125];

/** @type {Record<string, [number, number]>} */
const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };

/** @type {(axis: Axis, value: number) => number} */
const shareOf = (axis, value) => Math.log(value / axis.min) / Math.log(axis.max / axis.min);
/** @type {(axis: Axis, share: number) => number} */
const valueAt = (axis, share) => Number((axis.min * (axis.max / axis.min) ** share).toPrecision(3));
/** @type {(value: number, low: number, high: number) => number} */
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** Handles on a shrinkage plot, which move the points of a curve by pointer or by key. */
export class CurveEditor {
  #layer = Object.assign(document.createElement("div"), { className: "handles", hidden: true });
  /** @type {Point[]} */
  #points = [];
  /** @type {Figure | undefined} */
  #figure;
  #onEdit;

  /**
   * @param {Card} card
   * @param {(points: string) => void} onEdit takes pairs γ:v with commas between them
   */
  constructor(card, onEdit) {
    this.#onEdit = onEdit;
    card.canvas.after(this.#layer); // not inside, where a screen reader would not look
    card.chart.onDraw = (figure, area) => {
      this.#figure = figure;
      const [left, top] = [card.canvas.offsetLeft + area.left, card.canvas.offsetTop + area.top];
      for (const [name, pixels] of Object.entries({ left, top, width: area.width, height: area.height }))
        this.#layer.style.setProperty(name, `${pixels}px`);
      this.#place();
    };
    this.#layer.addEventListener("click", (event) => {
      if (event.target === this.#layer) this.#add(...this.#sharesAt(event));
    });
  }

  /** @param {string} points as onEdit takes them; with none, it hides */
  show(points) {
    const pairs = points.split(",").map((pair) => pair.split(":").map(Number));
    this.#points = /** @type {Point[]} */ (pairs.filter(([gamma, variance]) => gamma > 0 && variance > 0));
    this.#points.sort((a, b) => a[0] - b[0]);
    this.#place();
  }

  /** @returns {[number, number][]} where the points are, as shares of the axes, which can be drawn again on others */
  shape() {
    return this.#figure ? this.#points.map((_, index) => this.#sharesOf(index)) : [];
  }

  /** @param {[number, number][]} shape by default a level line: the same step in every direction that the prior allows */
  begin(shape = [0.3, 0.5, 0.7, 0.9].map((across) => [across, 0.5])) {
    if (!this.#figure) return;
    const points = shape.map(([across, up]) => this.#pointAt(across, up));
    this.#points = points.filter(([gamma], index) => gamma !== points[index - 1]?.[0]);
    this.#edited();
  }

  /**
   * No sampler of this kind proposes more than the prior's variance γ.
   * @param {number} across
   * @param {number} up
   * @returns {Point}
   */
  #pointAt(across, up) {
    const { x, y } = /** @type {Figure} */ (this.#figure);
    const gamma = valueAt(x, clamp(across, gap, 1 - gap));
    return [gamma, Math.min(gamma, valueAt(y, clamp(up, gap, 1 - gap)))];
  }

  /**
   * @param {number} index
   * @returns {[number, number]}
   */
  #sharesOf(index) {
    const { x, y } = /** @type {Figure} */ (this.#figure);
    const [gamma, variance] = this.#points[index];
    return [shareOf(x, gamma), shareOf(y, Math.min(gamma, variance))];
  }

  /**
   * @param {MouseEvent} event
   * @returns {[number, number]}
   */
  #sharesAt({ clientX, clientY }) {
    const box = this.#layer.getBoundingClientRect();
    return [(clientX - box.left) / box.width, (box.bottom - clientY) / box.height];
  }

  /**
   * A point stays between its neighbours.
   * @param {number} index
   * @param {number} across
   * @param {number} up
   */
  #move(index, across, up) {
    const left = index > 0 ? this.#sharesOf(index - 1)[0] + gap : 0;
    const right = index + 1 < this.#points.length ? this.#sharesOf(index + 1)[0] - gap : 1;
    const moved = this.#pointAt(left < right ? clamp(across, left, right) : this.#sharesOf(index)[0], up);
    if (left >= right) moved[0] = this.#points[index][0]; // rounding could put it on a close neighbour
    this.#points[index] = moved;
    this.#edited();
  }

  /**
   * @param {number} across
   * @param {number} up
   */
  #add(across, up) {
    const near = this.#points.findIndex((_, index) => Math.abs(this.#sharesOf(index)[0] - across) < 2 * gap);
    if (near >= 0) return this.#move(near, across, up);
    if (this.#points.length >= mostPoints) return;
    this.#points.push(this.#pointAt(across, up));
    this.#points.sort((a, b) => a[0] - b[0]);
    this.#edited();
  }

  /** @param {number} index */
  #remove(index) {
    if (this.#points.length <= fewestPoints) return;
    this.#points.splice(index, 1);
    this.#edited();
    /** @type {HTMLElement} */ (this.#layer.children[Math.min(index, this.#points.length - 1)]).focus();
  }

  #edited() {
    this.#place();
    this.#onEdit(this.#points.map((point) => point.join(":")).join());
  }

  /**
   * @param {number} index
   * @param {KeyboardEvent} event
   */
  #press(index, event) {
    const [across, up] = this.#sharesOf(index);
    const [arrow, step] = [arrows[event.key], event.shiftKey ? 5 * keyStep : keyStep];
    if (arrow) this.#move(index, across + arrow[0] * step, up + arrow[1] * step);
    else if (["Delete", "Backspace"].includes(event.key)) this.#remove(index);
    else if (event.key === "Enter") {
      const [nextAcross, nextUp] = index + 1 < this.#points.length ? this.#sharesOf(index + 1) : [1, up];
      this.#add((across + nextAcross) / 2, (up + nextUp) / 2);
    } else return;
    event.preventDefault();
  }

  /**
   * @param {number} index
   * @returns {HTMLElement}
   */
  #newHandle(index) {
    const handle = Object.assign(document.createElement("div"), { className: "handle", role: "slider", tabIndex: 0 });
    handle.ariaLabel = `Point ${index + 1} of your curve. Arrows move it, Enter adds one, and Delete removes it`;
    handle.title = "Drag it. Click the plot to add a point, and double-click one to remove it.";
    handle.ariaOrientation = "vertical";
    handle.addEventListener("pointerdown", (event) => handle.setPointerCapture(event.pointerId));
    handle.addEventListener("pointermove", (event) => {
      if (handle.hasPointerCapture(event.pointerId)) this.#move(index, ...this.#sharesAt(event));
    });
    handle.addEventListener("dblclick", () => this.#remove(index));
    handle.addEventListener("keydown", (event) => this.#press(index, event));
    return handle;
  }

  #place() {
    const handles = this.#layer.children;
    const count = this.#figure ? this.#points.length : 0;
    this.#layer.hidden = count === 0;
    this.#layer.classList.toggle("dense", count > 2 * mostPoints);
    while (handles.length > count) handles[handles.length - 1].remove();
    while (handles.length < count) this.#layer.append(this.#newHandle(handles.length));
    for (let index = 0; index < count; index++) {
      const handle = /** @type {HTMLElement} */ (handles[index]);
      const [across, up] = this.#sharesOf(index).map((share) => 100 * clamp(share, 0, 1));
      Object.assign(handle.style, { left: `${across}%`, bottom: `${up}%` });
      handle.ariaValueNow = up.toFixed();
      handle.ariaValueText = `variance ${format(this.#points[index][1])} at γ = ${format(this.#points[index][0])}`;
    }
  }
}
