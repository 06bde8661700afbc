import { format } from "./axes.js";
import { find, findAll } from "./dom.js";

/** @typedef {HTMLInputElement | HTMLSelectElement} Control */

/** The settings of a page's plots. They live in its address, so that a link restores them. */
export class View {
  /** @type {Control[]} */
  #controls = [...findAll("input[data-view]", HTMLInputElement), ...findAll("select[data-view]", HTMLSelectElement)];
  #sections = findAll("details.section", HTMLDetailsElement);
  /** @type {(() => void)[]} */
  #listeners = [];
  #saving = 0;

  constructor() {
    for (const control of this.#controls) {
      control.addEventListener("input", () => {
        if (control.dataset.enables) find(`[name=${control.dataset.enables}]`, HTMLInputElement).checked = true;
        this.#changed();
      });
    }
    for (const section of this.#sections) section.addEventListener("toggle", () => this.#changed());
    addEventListener("follow", (event) => {
      if (this.#restore(/** @type {CustomEvent<URL>} */ (event).detail)) event.preventDefault();
    });
    addEventListener("embed", (event) => {
      const query = /** @type {CustomEvent<URLSearchParams>} */ (event).detail;
      for (const [name, value] of this.query()) if (name !== "open") query.set(name, value);
    });
    // A change that is not yet in the address would be lost to Back, or to a page that is about to load again.
    for (const type of ["beforeunload", "saveview"]) addEventListener(type, () => this.#saving && this.#save());
    this.#reflect();
  }

  /** @param {() => void} listener */
  onChange(listener) {
    this.#listeners.push(listener);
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
    this.#reflect();
    for (const listener of this.#listeners) listener();
    // Browsers limit how often the address may change, and a slider would pass that.
    this.#saving ||= setTimeout(() => this.#save(), 350);
  }

  /**
   * @param {string | URL} full
   * @returns {URL} an address without the view's part
   */
  #bare(full) {
    const address = new URL(full);
    for (const name of ["open", ...this.#controls.map((control) => control.name)]) address.searchParams.delete(name);
    return address;
  }

  /**
   * Takes the view from an address, if that is all in which it differs from this page's.
   * @param {URL} address
   * @returns {boolean}
   */
  #restore(address) {
    const [here, there, query] = [this.#bare(location.href), this.#bare(address), address.searchParams];
    if (here.pathname + here.search !== there.pathname + there.search) return false;
    for (const control of this.#controls) {
      if (control instanceof HTMLInputElement && control.type === "checkbox") control.checked = query.has(control.name);
      else control.value = query.get(control.name) ?? control.dataset.view ?? "";
    }
    for (const section of this.#sections) section.open = "standard" in section.dataset || query.has("open", section.id);
    this.#changed();
    return true;
  }

  /** Rewrites the view's part of the address, and keeps the rest. */
  #save() {
    clearTimeout(this.#saving);
    this.#saving = 0;
    const address = this.#bare(location.href);
    for (const [name, value] of this.query()) address.searchParams.append(name, value);
    history.replaceState(null, "", address);
  }

  /** Shows each slider's value, and passes the view on to downloads. A slider named log_… holds a power of ten. */
  #reflect() {
    for (const output of findAll("output[data-shows]", HTMLOutputElement)) {
      const slider = find(`[name=${output.dataset.shows}]`, HTMLInputElement);
      const value = slider.valueAsNumber;
      output.value = slider.ariaValueText = slider.name.startsWith("log_") ? format(10 ** value, 2) : format(value);
    }
    passToDownloads(this.query());
  }
}

/** @param {URLSearchParams} view what downloads take after their own query */
export function passToDownloads(view) {
  for (const link of findAll("a[data-with-view]", HTMLAnchorElement))
    link.search = [link.dataset.withView, String(view)].filter(Boolean).join("&");
}
