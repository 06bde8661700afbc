// The stage's sliders: the δ-target, and the model's numbers.
import { format } from "./axes.js";
import { find, findAll, setText } from "./dom.js";

/** @import {Settings} from "./settings.js" */

/**
 * @param {Element} dial
 * @param {string} reading
 * @param {boolean} moved
 */
function show(dial, reading, moved) {
  setText(find("output", HTMLElement, dial), reading);
  find("input", HTMLInputElement, dial).ariaValueText = reading;
  find("[data-undo]", HTMLButtonElement, dial).disabled = !moved;
}

/**
 * Until it is moved, each sampler keeps its own target.
 * @param {Settings} settings
 */
export function setUpTarget(settings) {
  const slider = find("#target", HTMLInputElement);
  const dial = /** @type {Element} */ (slider.parentElement);
  const overruled = /^(target\.|delta)/;

  /** @param {string} target */
  function choose(target) {
    settings.clear(overruled);
    settings.set({ target });
  }

  function reflect() {
    const given = settings.get("target");
    const own = findAll("[name=sampler]:checked", HTMLElement).map((chip) => Number(chip.dataset.target));
    const share = Number.parseFloat(given) / (given.endsWith("%") ? 100 : 1);
    const targets = new Set(given ? [share] : own.filter(Boolean));
    const apart = [...settings.query().keys()].some((name) => overruled.test(name));
    const [common] = targets;
    const reading = targets.size === 1 && !apart && common > 0 ? `${format(100 * common)}%` : "each its own";
    if (targets.size === 1) slider.valueAsNumber = common;
    slider.disabled = !own.some(Boolean);
    show(dial, slider.disabled ? "none has a δ" : reading, given !== "" || apart);
  }

  slider.addEventListener("input", () => choose(slider.value));
  find("[data-undo]", HTMLElement, dial).addEventListener("click", () => {
    choose("");
    slider.focus();
  });
  settings.onChange(reflect);
  reflect();
}

/**
 * Each holds the power of ten that multiplies a number of the model.
 * @param {Settings} settings
 * @returns {(values: number[]) => void} takes those numbers, with 0 for one that the model lacks
 */
export function setUpDials(settings) {
  const dials = findAll("[data-dial]", HTMLElement);
  /** @type {number[]} */
  let atRest = [];

  function reflect() {
    for (const [i, value] of atRest.entries()) {
      const slider = find("input", HTMLInputElement, dials[i]);
      slider.disabled = value === 0;
      const reading = slider.disabled ? "none here" : format(value * 10 ** slider.valueAsNumber);
      show(dials[i], reading, !slider.disabled && slider.valueAsNumber !== 0);
    }
  }

  for (const dial of dials) {
    const slider = find("input", HTMLInputElement, dial);
    slider.addEventListener("input", () => settings.set());
    find("[data-undo]", HTMLElement, dial).addEventListener("click", () => {
      settings.set({ [slider.name]: "0" });
      slider.focus();
    });
  }
  settings.onChange(reflect);
  return (values) => {
    if (values.join() === atRest.join()) return;
    atRest = values;
    reflect();
  };
}
