// The check's verdict on an editor's text. It is taken down at the first key that changes that text.
// The textarea sends "checked" when there is one.
import { Card } from "./cards.js";
import { find, findAll, request, setText } from "./dom.js";
import { editorOf } from "./editor.js";
import { pack } from "./packed.js";

/** @import {Compiled, ScriptError} from "./editor.js" */
/** @import {Figure} from "./figure.js" */
/** @typedef {{outcome: string, headline: string, message: string, advice: string, figure?: Figure, error?: ScriptError}} Verdict */

/** The check waits this many milliseconds, for the picture to be drawn and for any more typing. */
const delay = 250;

/**
 * @param {HTMLElement} panel
 * @param {HTMLTextAreaElement} area
 */
export function showChecks(panel, area) {
  const card = new Card(find("[data-plot]", HTMLElement, panel));
  let [waiting, asking] = [0, new AbortController()];

  /** @type {(outcome: string, headline: string, message?: string, advice?: string) => void} */
  function say(outcome, headline, message = "", advice = "") {
    panel.dataset.outcome = outcome;
    setText(find(".headline", HTMLElement, panel), headline);
    setText(find(".message", HTMLElement, panel), message);
    setText(find(".advice", HTMLElement, panel), advice);
  }

  function forget() {
    clearTimeout(waiting);
    asking.abort();
    say("waiting", "Checking…");
  }

  /** @param {string} source */
  async function ask(source) {
    asking = new AbortController();
    const { signal } = asking;
    try {
      /** @type {Verdict} */
      const verdict = await (await request("POST", panel.dataset.checks ?? "", source, signal)).json();
      const query = `source=${await pack(source)}`;
      if (signal.aborted) return;
      say(verdict.outcome, verdict.headline, verdict.message, verdict.advice);
      if (verdict.figure) card.show(verdict.figure);
      if (verdict.error) editorOf(area).showError(verdict.error);
      for (const file of findAll("a[data-with-view]", HTMLAnchorElement, panel)) {
        file.search = file.dataset.withView = query;
      }
      area.dispatchEvent(new Event("checked"));
    } catch (failure) {
      if (signal.aborted) return;
      say("waiting", "Not checked yet", /** @type {Error} */ (failure).message);
      waiting = setTimeout(() => ask(source), 3000);
    }
  }

  panel.addEventListener("embed", (event) => {
    event.stopPropagation(); // the page's other settings are nothing to the check
    /** @type {CustomEvent<URLSearchParams>} */ (event).detail.set("source", area.value);
  });
  area.addEventListener("edited", forget);
  area.addEventListener("compiled", (event) => {
    const { source, error } = /** @type {CustomEvent<Compiled>} */ (event).detail;
    forget();
    if (error) say("error", `Mend line ${error.line} first`, "The check runs as soon as the script can.");
    else waiting = setTimeout(() => ask(source), delay);
  });
  editorOf(area).recompile(); // it may have done so already, unheard
}
