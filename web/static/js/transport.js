import { format } from "./axes.js";
import { api, find, findAll, setText } from "./dom.js";

/** @typedef {{state: string, place?: number, no_workers?: boolean, finished: boolean, pace: number, done: number, total: number, draws: number, more_draws: number}} Status */

/**
 * @param {Status} status
 * @returns {string}
 */
export function describe({ state, place, no_workers, finished, done, total }) {
  if (no_workers && ["queued", "running"].includes(state)) return "Waiting for a worker to join";
  if (place) return `Waiting: number ${place} in the queue`;
  if (!finished && (done === total || state === "stopped")) return "Computing diagnostics";
  return state[0].toUpperCase() + state.slice(1);
}

/** The controls that pause, step, stop and pace a run. */
export class Transport {
  #panel = find("#transport", HTMLElement);
  #state = find("#state", HTMLElement);
  #progress = find("#progress", HTMLProgressElement);
  #toggle = find("#toggle", HTMLButtonElement);
  #pace = find("#pace", HTMLInputElement);
  #paceText = find("#pace-text", HTMLElement);
  #fullSpeed = find("#full-speed", HTMLInputElement);
  #serverPace = -1;

  /** @param {string} path the run's address in the API */
  constructor(path) {
    /** @type {(action: string, body?: object) => void} */
    const post = (action, body) => {
      api("POST", `${path}/${action}`, body).catch((error) => this.say(error.message));
    };
    for (const button of findAll("[data-action]", HTMLButtonElement, this.#panel)) {
      button.addEventListener("click", () => post(button.dataset.action ?? ""));
    }
    const chosen = () => (this.#fullSpeed.checked ? 0 : Number((10 ** this.#pace.valueAsNumber).toPrecision(2)));
    this.#pace.addEventListener("input", () => {
      this.#fullSpeed.checked = false;
      this.#showPace(chosen());
    });
    for (const input of [this.#pace, this.#fullSpeed])
      input.addEventListener("change", () => post("pace", { pace: chosen() }));
  }

  /** @param {string} text */
  say(text) {
    setText(this.#state, text);
  }

  /** @param {Status} status */
  show(status) {
    const paused = status.state === "paused";
    this.say(describe(status));
    this.#state.dataset.state = status.state;
    Object.assign(this.#progress, { max: status.total, value: status.done });
    this.#panel.hidden = ["done", "stopped", "failed"].includes(status.state);
    this.#toggle.dataset.action = paused ? "resume" : "pause";
    setText(this.#toggle, paused ? "Resume" : "Pause");
    // Only a change is followed, or each frame would snatch the slider from the hand on it.
    if (status.pace !== this.#serverPace) {
      this.#serverPace = status.pace;
      this.#fullSpeed.checked = status.pace === 0;
      if (status.pace > 0) this.#pace.valueAsNumber = Math.log10(status.pace);
      this.#showPace(status.pace);
    }
  }

  /** @param {number} pace */
  #showPace(pace) {
    this.#pace.ariaValueText = pace === 0 ? "no cap" : `${format(pace)} iterations a second`;
    setText(this.#paceText, this.#pace.ariaValueText);
  }
}
