import { format } from "./axes.js";
import { api, find, notify, setText } from "./dom.js";

/** @import {Status} from "./transport.js" */

/**
 * Sets up the controls that take a finished run or sweep on: a field, and the remedy that the verdict offers.
 * @param {string} path the address in the API of the run, or of sweeps
 * @param {string} [query] which names a sweep's runs
 * @returns {(status: Status) => void} keeps them up to date
 */
export function setUpLonger(path, query = "") {
  const form = find("#longer", HTMLFormElement);
  const field = find("input", HTMLInputElement, form);
  const remedy = find("#remedy", HTMLButtonElement);
  let latest = { pace: 0, draws: 0, more_draws: 0 };
  let offered = 0;

  /** @param {number | string} draws as typed, which the server reads */
  async function extend(draws) {
    const { pace, draws: before } = latest;
    try {
      await api("POST", `${path}/extend${query}`, { draws });
      notify("");
      // A pace that made the run watchable would make a much longer one tedious.
      const watchable = Math.ceil((Number(String(draws).replace(/\D/g, "")) - before) / 10);
      if (pace > 0 && watchable > pace) await api("POST", `${path}/pace`, { pace: watchable });
    } catch (error) {
      notify(/** @type {Error} */ (error).message);
    }
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    extend(field.value);
  });
  remedy.addEventListener("click", () => extend(latest.more_draws));

  return (status) => {
    latest = status;
    form.hidden = !status.finished || status.state === "failed";
    remedy.hidden = form.hidden || status.more_draws === 0;
    setText(remedy, `Run to ${format(status.more_draws, 8)} draws`);
    // Only a new suggestion replaces what has been typed.
    const suggestion = status.more_draws || Math.max(2 * status.draws, 1000);
    if (form.hidden || suggestion === offered) return;
    offered = suggestion;
    field.value = String(suggestion);
  };
}
