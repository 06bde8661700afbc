import { find, findAll, link } from "./dom.js";
import { follow } from "./live.js";
import { setUpLonger } from "./longer.js";
import { setUpScripts } from "./scriptchips.js";
import { matchSwatches } from "./swatches.js";
import { Transport } from "./transport.js";
import { View } from "./view.js";

const form = find("form.rail", HTMLFormElement);
const kinds = findAll(".pills a", HTMLAnchorElement, form).map((pill) => ({ pill, given: pill.search }));
let scriptsChanged = false;
const isOfScripts = (/** @type {string} */ name) => /^(sampler$|source\.|label\.)/.test(name);

/**
 * @param {HTMLInputElement | HTMLSelectElement} control
 * @returns {boolean}
 */
function isEdited(control) {
  if (control instanceof HTMLSelectElement) return !control.selectedOptions[0]?.defaultSelected;
  return control.checked !== control.defaultChecked || control.value !== control.defaultValue;
}

/** What the user has chosen goes along to another kind of sweep. The rest gives way to that one's example. */
function carryChoices() {
  const controls = [find("select", HTMLSelectElement, form), ...findAll("input", HTMLInputElement, form)];
  const [edited, fields] = [new Set(controls.filter(isEdited).map(({ name }) => name)), new FormData(form)];
  if (scriptsChanged) for (const name of [...fields.keys()].filter(isOfScripts)) edited.add(name);
  for (const { pill, given } of kinds) {
    const query = new URLSearchParams(given);
    if (scriptsChanged) for (const name of [...query.keys()].filter(isOfScripts)) query.delete(name);
    for (const name of edited) {
      query.delete(name);
      for (const value of fields.getAll(name)) query.append(name, String(value));
    }
    pill.search = String(query);
  }
}

const recolour = matchSwatches(form);
setUpScripts(() => {
  recolour();
  scriptsChanged = true;
  carryChoices();
  // Nothing puts chips back after a reload, so they go into the address.
  const [address, fields] = [new URL(location.href), new FormData(form)];
  for (const name of [...address.searchParams.keys()].filter(isOfScripts)) address.searchParams.delete(name);
  for (const [name, value] of fields) if (isOfScripts(name)) address.searchParams.append(name, String(value));
  history.replaceState(null, "", address);
});

// After Back, the fields may have been filled in without an event.
for (const type of ["input", "click"]) form.addEventListener(type, carryChoices);

for (const controls of findAll("main [data-runs]", HTMLElement)) {
  const [path, runs] = [link("/api/sweep"), `?${controls.dataset.runs}`];
  const [transport, offerLonger] = [new Transport(path, runs), setUpLonger(path, runs)];
  follow(find(".sweep", HTMLElement), new View(), {
    /** @param {import("./transport.js").Status} status */
    onStatus(status) {
      transport.show(status);
      offerLonger(status);
    },
    onLost: (gone) => transport.say(gone ? "This sweep cannot be shown" : "Reconnecting"),
  });
}
