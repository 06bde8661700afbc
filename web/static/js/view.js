import { format } from "./axes.js";
import { find, findAll } from "./dom.js";

/** @typedef {HTMLInputElement | HTMLSelectElement} Control */

/** The settings of a page's plots. They live in its address, so that a link restores them. */
export class View {
  /** @type {Control[]} */
  #controls = [...findAll("input[data-view]", HTMLInputElement), ...findAll("select[data-view]", HTMLSelectElement)];
  #sections = findAll("details.section", HTMLDetailsElement);
  #onChange;
  #saving = 0;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
    for (const control of this.#controls) {
      control.addEventListener("input", () => {
        if (control.dataset.enables) find(`[name=${control.dataset.enables}]`, HTMLInputElement).checked = true;
        this.#changed();
      });
    }
    for (const section of this.#sections) section.addEventListener("toggle", () => this.#changed());
    this.#showPowers();
  }

  /** @returns {URLSearchParams} the settings that differ from their defaults */
  query() {
    const query = new URLSearchParams();
    for (const control of this.#controls) {
      const off = control instanceof HTMLInputElement && control.type === "checkbox" && !control.checked;
      const [value, standard] = [off ? "" : control.value, control.dataset.view];
      const same = value === standard || (control.type === "range" && Number(value) === Number(standard));
      if (!same) query.set(control.name, value);
    }
    for (const section of this.#sections)
      if (section.open && !("standard" in section.dataset)) query.append("open", section.id);
    return query;
  }

  /** @param {Record<string, string>} settings */
  set(settings) {
    for (const control of this.#controls) control.value = settings[control.name] ?? control.value;
    this.#changed();
  }

  #changed() {
    this.#showPowers();
    this.#onChange();
    // Browsers limit how often the address may change, and a slider would pass that.
    clearTimeout(this.#saving);
    this.#saving = setTimeout(
      () => history.replaceState(null, "", `${location.pathname}?${this.query()}`.replace(/\?$/, "")),
      150,
    );
  }

  #showPowers() {
    for (const output of findAll("output[data-power-of]", HTMLOutputElement)) {
      const slider = find(`[name=${output.dataset.powerOf}]`, HTMLInputElement);
      output.value = slider.ariaValueText = format(10 ** slider.valueAsNumber, 2);
    }
  }
}
