// Play, Step and Reset, for a picture of a chain's steps.
import { find, findAll, reducedMotion, setText } from "./dom.js";
import { outOfSight } from "./sight.js";

/**
 * The page has #toggle, [data-action=step] and the field step. It may have #reset and the switch fast.
 * @param {import("./view.js").View} view
 * @returns {(playing: boolean) => void} what starts and stops it
 */
export function setUpPlayer(view) {
  const [toggle, step] = [find("#toggle", HTMLButtonElement), find("[name=step]", HTMLInputElement)];
  let timer = 0;

  /** @param {boolean} playing */
  function play(playing) {
    clearTimeout(timer);
    setText(toggle, playing ? "Pause" : "Play");
    const fast = document.querySelector("[name=fast]:checked") !== null;
    const delay = fast && !reducedMotion() ? 60 : 800;
    // A fast chain speeds up, so that both its first steps and its histograms can be seen.
    const stride = fast ? Math.ceil((step.valueAsNumber * delay) / 3000) : 1;
    timer = playing ? setTimeout(() => play(outOfSight() || advance(stride)), delay) : 0;
  }

  /**
   * @param {number} steps
   * @returns {boolean} whether there are any left
   */
  function advance(steps) {
    view.set({ step: String(Math.min((step.valueAsNumber || 0) + steps, Number(step.max))) });
    return step.valueAsNumber < Number(step.max);
  }

  toggle.addEventListener("click", () => play(timer === 0 && advance(1)));
  find("[data-action=step]", HTMLElement).addEventListener("click", () => {
    play(false);
    advance(1);
  });
  document.querySelector("#reset")?.addEventListener("click", () => {
    const [zoom] = findAll("[name=log_zoom]", HTMLInputElement);
    play(false);
    view.set({ step: "1", x1: "", x2: "", log_zoom: zoom?.dataset.view ?? "" });
  });
  return play;
}
