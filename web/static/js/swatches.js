// The look of a script or an outside entry depends on who else is racing, so a form asks for it whenever its entries change.
import { api, findAll, link, oneAtATime } from "./dom.js";

/**
 * @param {HTMLFormElement} form
 * @returns {() => void} a function to call when its entries have changed with no event
 */
export function matchSwatches(form) {
  const match = oneAtATime(async () => {
    const ticked = findAll("[name=sampler]:checked", HTMLInputElement, form);
    const scripts = ticked.filter(({ value }) => ["script", "outside"].includes(value.split("~")[0]));
    if (scripts.length === 0) return;
    const query = new URLSearchParams(ticked.map(({ value }) => ["sampler", value]));
    /** @type {[string, string][]} */
    const swatches = await api("GET", link(`/api/write/swatches?${query}`)).catch(() => []);
    for (const [place, [colour, dashes]] of swatches.entries()) {
      const picture = scripts[place].closest("label")?.querySelector("svg");
      picture?.setAttribute("color", colour);
      picture?.querySelector("line")?.setAttribute("stroke", colour);
      picture?.querySelector("line")?.setAttribute("stroke-dasharray", dashes);
    }
  });
  form.addEventListener("change", match);
  match();
  return match;
}
