// The playground's picture on /write. While the text cannot be drawn, the last picture stays, faded.
import { format } from "./axes.js";
import { Card } from "./cards.js";
import { find, findAll, link, oneAtATime, request, setText } from "./dom.js";
import { addPanning } from "./panning.js";
import { setUpPlayer } from "./player.js";
import { TypedScript } from "./typedscript.js";
import { passToDownloads } from "./view.js";

/** @import {ScriptError} from "./editor.js" */
/** @import {View} from "./view.js" */

export class Steps {
  #block = find("#steps", HTMLElement);
  #card = new Card(find("[data-plot]", HTMLElement, this.#block));
  #slider = find("#delta", HTMLInputElement);
  #target = find("[name=target]", HTMLSelectElement);
  /** The density's editor, which an embedded picture lacks. @type {HTMLElement | undefined} */
  #typing = findAll(".typing > section", HTMLElement, this.#block)[0];
  #density;
  #view;
  #onFailure;
  /** The script to draw, packed, or empty while there is none. */
  #source = "";
  #drawn = false;
  #asking = new AbortController();

  /**
   * @param {View} view
   * @param {(error: ScriptError) => void} onFailure hears of a step that failed
   */
  constructor(view, onFailure) {
    this.#view = view;
    this.#onFailure = onFailure;
    this.#density = this.#typing && new TypedScript(this.#typing, (text) => view.set({ ...text, x1: "", x2: "" }));
    this.#target.addEventListener("change", () => view.set({ x1: "", x2: "", log_delta_left: "tuned" }));
    setUpPlayer(view);
    addPanning(this.#card, view);
    this.#slider.addEventListener("input", () => view.set({ log_delta_left: this.#slider.value }));
    find("#tune", HTMLElement).addEventListener("click", () => {
      view.set({ log_delta_left: view.query().has("log_delta_left") ? "tuned" : this.#slider.value });
    });
    view.onChange(() => this.#reflect());
    this.#reflect();
    new ResizeObserver(this.#draw).observe(this.#card.canvas);
  }

  /** @param {string} source packed */
  show(source) {
    this.#source = source;
    this.#draw();
  }

  /** @param {string} reason why the picture is not that of the text, if the user needs telling */
  withdraw(reason) {
    this.#source = "";
    this.#asking.abort();
    this.#markStale(reason);
  }

  /**
   * @param {string} source packed
   * @returns {string} the path of this picture in the playground, whose slider needs a number
   */
  inPlayground(source) {
    const query = this.#queryFor(source);
    query.set("log_delta_left", this.#slider.value);
    return `/playground?${query}`;
  }

  /**
   * @param {string} source packed
   * @returns {URLSearchParams} this picture, in the playground's fields
   */
  #queryFor(source) {
    const query = new URLSearchParams({ left: "script", script_left: source });
    for (const { name, value } of /** @type {HTMLInputElement[]} */ (
      findAll("[data-view]", HTMLElement, this.#block)
    )) {
      if (value && name !== "fast") query.set(name, value);
    }
    return query;
  }

  #reflect() {
    const ranges = JSON.parse(this.#block.dataset.deltaRanges ?? "");
    [this.#slider.min, this.#slider.max] = ranges[this.#target.value];
    find("#tune", HTMLElement).ariaPressed = String(!this.#view.query().has("log_delta_left"));
    if (this.#typing) this.#typing.hidden = this.#target.value !== this.#typing.dataset.is;
    this.#density?.follow();
    this.#draw();
  }

  /** @param {string} reason */
  #markStale(reason) {
    const note = reason && (this.#drawn ? `${reason} This is the last picture that worked.` : reason);
    setText(find(".stale-note", HTMLElement, this.#block), note);
    this.#block.classList.add("stale");
  }

  #draw = oneAtATime(async () => {
    if (!this.#source) return;
    this.#asking = new AbortController();
    const [{ signal }, query] = [this.#asking, this.#queryFor(this.#source)];
    try {
      const address = link(`/api/playground?${query}&only=left&shape=${this.#card.chart.shape().toFixed(2)}`);
      const answer = await (await request("GET", address, undefined, signal)).json();
      if (signal.aborted) return;
      this.#density?.showFailure(query, answer.failure_density);
      if (answer.failure_density) return this.#markStale("The density has an error.");
      if (answer.failure_left) {
        this.#onFailure({ ...answer.failure_left, message: `in the picture, ${answer.failure_left.message}` });
        return this.#markStale(`It stopped at line ${answer.failure_left.line}.`);
      }
      this.#card.show(answer.left);
      this.#drawn = true;
      this.#markStale("");
      this.#block.classList.remove("stale");
      this.#showDelta(answer.log_delta_left);
      for (const file of findAll("[data-with-view]", HTMLElement, this.#block)) file.dataset.withView = String(query);
      passToDownloads(this.#view.query());
    } catch (failure) {
      if (signal.aborted) return;
      this.#markStale(/** @type {Error} */ (failure).message);
      setTimeout(this.#draw, 3000);
    }
  });

  /** @param {number | undefined} power of ten, of the δ that the picture has */
  #showDelta(power) {
    find("#step-size", HTMLElement).hidden = power === undefined;
    if (power === undefined) return;
    if (document.activeElement !== this.#slider) this.#slider.valueAsNumber = power;
    find("[for=delta]", HTMLOutputElement).value = this.#slider.ariaValueText = format(10 ** power, 2);
  }
}
