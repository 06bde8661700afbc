import { find, findAll, link } from "./dom.js";
import { embedded, onSightChange, outOfSight } from "./sight.js";
import { passToDownloads } from "./view.js";

/** The stage's settings, which are its form's fields. They live in its address, so that a link restores the race. */
export class Settings {
  #stage;
  #defaults;
  /** What the server is told, and an address does not keep. */
  #passing = new URLSearchParams({ tab: crypto.getRandomValues(new Uint32Array(3)).join("") });
  /** @type {(() => void)[]} */
  #listeners = [];
  #saving = 0;

  /** @param {HTMLElement} stage */
  constructor(stage) {
    this.#stage = stage;
    this.#defaults = new URLSearchParams(stage.dataset.defaults);
    if (!embedded) this.#followIn(new URLSearchParams(location.search));
    addEventListener("follow", (event) => {
      if (this.#restore(/** @type {CustomEvent<URL>} */ (event).detail)) event.preventDefault();
    });
    const noteSight = () => (outOfSight() ? this.#passing.set("hidden", "on") : this.#passing.delete("hidden"));
    onSightChange(() => {
      noteSight();
      this.#changed();
    });
    for (const type of ["beforeunload", "saveview"]) addEventListener(type, () => this.#saving && this.#save());
    addEventListener("embed", (event) => {
      const query = /** @type {CustomEvent<URLSearchParams>} */ (event).detail;
      for (const [name, value] of this.#given()) query.append(name, value);
    });
    noteSight();
    this.#save();
  }

  /** @param {() => void} listener */
  onChange(listener) {
    this.#listeners.push(listener);
  }

  /** @returns {string} the name by which the server knows this page's stage */
  get tab() {
    return this.#passing.get("tab") ?? "";
  }

  /** @returns {boolean} whether the page shows the teacher's race */
  get following() {
    return this.#passing.has("follow");
  }

  /**
   * @param {string} name
   * @returns {string}
   */
  get(name) {
    return this.#fields().get(name) ?? "";
  }

  /**
   * @param {string} name
   * @returns {boolean} whether the field says something that the bare stage does not
   */
  isGiven(name) {
    return !["", this.#defaults.get(name)].includes(this.get(name));
  }

  /** @returns {URLSearchParams} */
  query() {
    return new URLSearchParams([...this.#fields(), ...this.#passing]);
  }

  /**
   * Makes a change of the user's, who then has a stage of their own.
   * @param {Record<string, string>} [settings]
   */
  set(settings = {}) {
    for (const control of this.#controls()) control.value = settings[control.name] ?? control.value;
    if (this.following) dispatchEvent(new Event("takeover"));
    this.#passing.delete("follow");
    this.#changed();
  }

  /** @param {"steps" | "replays"} counter */
  press(counter) {
    this.#passing.set(counter, String(Number(this.#passing.get(counter)) + 1));
  }

  /** @param {RegExp} names the hidden fields to empty */
  clear(names) {
    for (const field of findAll("[type=hidden]", HTMLInputElement, this.#stage))
      if (names.test(field.name)) field.value = "";
  }

  #controls() {
    return [...findAll("input[name]", HTMLInputElement, this.#stage), ...this.#stage.querySelectorAll("select")];
  }

  #fields() {
    const fields = new URLSearchParams();
    for (const [name, value] of new FormData(find("form", HTMLFormElement, this.#stage)))
      if (value !== "") fields.append(name, String(value));
    return fields;
  }

  #changed() {
    for (const listener of this.#listeners) listener();
    // Browsers limit how often the address may change, and a slider would pass that.
    this.#saving ||= setTimeout(() => this.#save(), 350);
  }

  /** @returns {URLSearchParams} the fields that differ from the bare stage's */
  #given() {
    const fields = this.#fields();
    const sorted = (/** @type {string[]} */ values) => values.sort().join();
    for (const name of new Set(fields.keys())) {
      if (sorted(fields.getAll(name)) === sorted(this.#defaults.getAll(name))) fields.delete(name);
    }
    return fields;
  }

  #save() {
    this.#saving = 0;
    const fields = this.#given();
    for (const [name, value] of new URLSearchParams(location.search)) {
      if (embedded && ["embed", "theme"].includes(name)) fields.set(name, value);
    }
    const kept = fields.size ? `&${fields}` : "";
    document.body.dataset.presents = link(`/?stage&follow=${this.tab}${kept}`);
    history.replaceState(null, "", link(kept ? `/?stage${kept}` : "/"));
    passToDownloads(new URLSearchParams([...this.#passing, ["per", this.get("per")]]));
  }

  /** @param {URLSearchParams} query */
  #followIn(query) {
    const teachers = query.get("follow");
    if (teachers) this.#passing.set("follow", teachers);
  }

  /**
   * Takes the teacher's address, if it is a stage's. The controls show as much of it as they can.
   * @param {URL} address
   * @returns {boolean}
   */
  #restore({ pathname, searchParams: query }) {
    if (pathname !== link("/") || !query.has("follow")) return false;
    const names = this.#controls().map(({ name }) => name);
    if ([...query.keys()].some((name) => name.startsWith("source.") && !names.includes(name))) return false; // a new chip
    for (const control of this.#controls()) {
      const values = (query.has(control.name) ? query : this.#defaults).getAll(control.name);
      if (control instanceof HTMLInputElement && ["checkbox", "radio"].includes(control.type)) {
        control.checked = values.includes(control.value);
      } else control.value = values[0] ?? "";
    }
    this.#followIn(query);
    this.#changed();
    return true;
  }
}
