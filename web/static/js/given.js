// The settings that the stage has no slider for come from a link, a kept race or a button. Each is shown, and can be taken off.
import { format } from "./axes.js";
import { find, findAll } from "./dom.js";

/** @import {Settings} from "./settings.js" */

/**
 * @param {HTMLInputElement} field named as in the form, with a dot before the sampler that it is for
 * @returns {string}
 */
function inWords({ name, value }) {
  const [setting, sampler] = name.split(".");
  const title = setting === "burn_in" ? "burn-in" : setting.replaceAll("_", " ");
  const counts = /draws|burn_in/.test(setting) && /^\d+$/.test(value);
  return `${sampler ? `${sampler}'s ` : ""}${title} ${counts ? format(Number(value), 8) : value}`;
}

/** @param {Settings} settings */
export function showGiven(settings) {
  const list = find("#given", HTMLElement);
  let shown = "";

  /**
   * @param {HTMLInputElement[]} fields which are taken off together
   * @returns {HTMLElement}
   */
  function newTag(fields) {
    const words = fields.map(inWords).join(", ");
    const tag = Object.assign(document.createElement("button"), { type: "button", title: `Reset ${words}` });
    tag.ariaLabel = tag.title;
    const tooLong = words.length > 60 && fields[0].dataset.of === "model";
    tag.append(Object.assign(document.createElement("span"), { textContent: tooLong ? "its own model" : words }), "×");
    tag.addEventListener("click", () => {
      settings.set(Object.fromEntries(fields.map(({ name }) => [name, ""])));
      list.querySelector("button")?.focus();
    });
    return tag;
  }

  /** @param {string} kind */
  function inForce(kind) {
    const racing = settings.query().getAll("sampler");
    return findAll(`[data-of=${kind}]`, HTMLInputElement).filter(({ name }) => {
      const sampler = name.split(".")[1];
      return settings.isGiven(name) && (!sampler || racing.includes(sampler));
    });
  }

  function reflect() {
    // A model's fields depend on each other, so they have one tag.
    const groups = [...inForce("race").map((field) => [field]), inForce("model")].filter((group) => group.length > 0);
    const wanted = groups.flat().map(inWords).join();
    if (wanted !== shown) list.replaceChildren(...groups.map(newTag));
    shown = wanted;
  }

  settings.onChange(reflect);
  reflect();
}
