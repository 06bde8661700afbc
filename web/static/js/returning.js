// After Back or a reload, a page is the server's latest, with what had been typed in its forms.
// A browser would put values back after the page's scripts have read them, and tell nobody. This does it before.
import { findAll } from "./dom.js";

/** @typedef {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} Control */

const controls = /** @type {Control[]} */ (findAll("input, select, textarea", HTMLElement));

/**
 * Other controls live in the page's address, or act as soon as they change.
 * @param {Control} control
 * @returns {boolean}
 */
function waitsToBeSent({ form, name, type, dataset }) {
  if (!form || !name || ["hidden", "file", "search"].includes(type) || "view" in dataset) return false;
  return !form.matches("[method=dialog], [autocomplete=off], [data-applies-at-once]");
}

/** @type {(control: Control) => boolean} */
const isBox = (control) => ["checkbox", "radio"].includes(control.type);
/** @type {(control: Control) => string | boolean} */
const stateOf = (control) => (isBox(control) ? control.matches(":checked") : control.value);
/**
 * An action's query may follow the page's sliders, so its path alone tells a form from one visit to the next.
 * A file of the site gives it as a relative one, and a program does not.
 * @type {(form: HTMLFormElement | null) => string}
 */
const pathOf = (form) => new URL(form?.getAttribute("action") ?? "", location.href).pathname;

const fields = controls.filter(waitsToBeSent).map((control) => ({
  control,
  key: JSON.stringify([pathOf(control.form), control.name, isBox(control) && control.value]),
  initial: stateOf(control),
}));
const storageKey = () => `typed ${location.pathname}${location.search}`;

function restore() {
  /** @type {Record<string, string | boolean>} */
  const typed = JSON.parse(sessionStorage.getItem(storageKey()) ?? "{}");
  for (const { control, key } of fields.filter(({ key }) => key in typed)) {
    Object.assign(control, { [isBox(control) ? "checked" : "value"]: typed[key] });
  }
}

function remember() {
  const changed = fields.filter(({ control, initial }) => stateOf(control) !== initial);
  sessionStorage.removeItem(storageKey());
  if (changed.length === 0) return;
  const typed = Object.fromEntries(changed.map(({ control, key }) => [key, stateOf(control)]));
  try {
    sessionStorage.setItem(storageKey(), JSON.stringify(typed));
  } catch {
    // A pasted table can be more than the storage holds.
  }
}

/**
 * A page puts its last changes in its address as it is left, but by then a reload has taken the earlier address.
 * @returns {boolean} whether that has just happened, so that the later one is now being loaded
 */
function catchUpWithAddress() {
  const last = new URL(sessionStorage.getItem("last address") ?? location.href);
  sessionStorage.removeItem("last address");
  if (arrival?.type === "reload" && last.pathname === location.pathname && last.search !== location.search) {
    history.replaceState(null, "", last);
    location.reload();
    return true;
  }
  addEventListener("pagehide", () => sessionStorage.setItem("last address", location.href));
  return false;
}

for (const control of controls) control.autocomplete = "off";
const [arrival] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
if (arrival?.type !== "navigate") restore();
if (!catchUpWithAddress()) addEventListener("pagehide", remember);
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
