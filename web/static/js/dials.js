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

const [fixed, drawn] = ["δ is fixed", "as drawn"];

/** @param {string} text as 0.55 or 55% */
const shareIn = (text) => Number.parseFloat(text) / (text.trim().endsWith("%") ? 100 : 1);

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

  /**
   * Goes by the server's order: a sampler's own fields, then its drawn curve, then the fields for all.
   * @param {HTMLInputElement} chip
   * @returns {number | string} its target, or else why it has none
   */
  function targetOf({ value: key, dataset }) {
    if (settings.get(`target.${key}`)) return shareIn(settings.get(`target.${key}`));
    if (settings.get(`delta.${key}`)) return fixed;
    if (settings.get(`points.${key}`)) return drawn;
    const target = settings.get("target") || (dataset.target ?? "");
    return settings.get("delta") || target === "fixed" ? fixed : shareIn(target);
  }

  function reflect() {
    const chips = findAll("[name=sampler]:checked:not([data-target='0'])", HTMLInputElement);
    const targets = new Set(chips.map(targetOf).filter((target) => target !== drawn));
    const [common] = targets;
    let reading = targets.size > 1 ? "each its own" : String(common ?? "none has a δ");
    if (targets.size === 1 && typeof common === "number") {
      slider.valueAsNumber = common || 0;
      reading = common > 0 ? `${format(100 * common)}%` : "not a rate";
    }
    slider.disabled = targets.size === 0;
    const moved = [...settings.query().keys()].some((name) => name === "target" || overruled.test(name));
    show(dial, reading, moved);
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
