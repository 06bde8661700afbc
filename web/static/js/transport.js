import { format } from "./axes.js";
import { api, find, findAll, notify, setText } from "./dom.js";

/** @typedef {{state: string, place?: number, no_workers?: boolean, awaits?: boolean, finished: boolean, pace: number, done: number, total: number, draws: number, more_draws: number}} Status */

/**
 * @param {Status} status
 * @returns {string}
 */
export function describe({ state, place, no_workers, awaits, finished, done, total }) {
  if (no_workers && ["queued", "running"].includes(state)) return "Waiting for a worker to join";
  if (awaits) return "Waiting for outside draws";
  if (place) return `Waiting: number ${place} in the queue`;
  if (!finished && (done === total || state === "stopped")) return "Computing diagnostics";
  return state[0].toUpperCase() + state.slice(1);
}

/**
 * Sets up the slider that caps a run's pace.
 * @param {(pace: number) => void} onChoice
 * @returns {(pace: number) => void} takes the server's
 */
function setUpPace(onChoice) {
  const [slider, fullSpeed] = [find("#pace", HTMLInputElement), find("#full-speed", HTMLInputElement)];
  const chosen = () => (fullSpeed.checked ? 0 : Number((10 ** slider.valueAsNumber).toPrecision(2)));
  let servers = -1;

  /** @param {number} pace */
  function read(pace) {
    slider.ariaValueText = pace === 0 ? "no cap" : `${format(pace)} iterations a second`;
    setText(find("#pace-text", HTMLElement), slider.ariaValueText);
  }

  slider.addEventListener("input", () => {
    fullSpeed.checked = false;
    read(chosen());
  });
  for (const input of [slider, fullSpeed]) input.addEventListener("change", () => onChoice(chosen()));
  return (pace) => {
    // Only a change is followed, or each frame would snatch the slider from the hand on it.
    if (pace === servers) return;
    servers = pace;
    fullSpeed.checked = pace === 0;
    if (pace > 0) slider.valueAsNumber = Math.log10(pace);
    read(pace);
  };
}

/** The controls that pause, step, stop and pace a run, or those of them that a sweep has. */
export class Transport {
  #panel = find("#transport", HTMLElement);
  #state = find("#state", HTMLElement);
  #progress = find("#progress", HTMLProgressElement);
  #toggle = find("#toggle", HTMLButtonElement);
  #showPace;

  /**
   * @param {string} path the address in the API of the run, or of sweeps
   * @param {string} [query] which names a sweep's runs
   */
  constructor(path, query = "") {
    /** @type {(action: string, body?: object) => void} */
    const post = (action, body) => {
      api("POST", `${path}/${action}${query}`, body).then(
        () => notify(""),
        (error) => notify(error.message),
      );
    };
    for (const button of findAll("[data-action]", HTMLButtonElement, this.#panel)) {
      button.addEventListener("click", () => post(button.dataset.action ?? ""));
    }
    this.#showPace = this.#panel.querySelector("#pace") && setUpPace((pace) => post("pace", { pace }));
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
    this.#showPace?.(status.pace);
  }
}
