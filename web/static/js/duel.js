// The race on /write: a stage with the script and one rival.
import { format } from "./axes.js";
import { find, findAll, link, reducedMotion, setText } from "./dom.js";
import { follow } from "./live.js";
import { onSightChange, outOfSight } from "./sight.js";

/** @import {View} from "./view.js" */
/** @typedef {import("./transport.js").Status & {race: number, replays: number, slow: boolean, problem: string}} Status */

export class Duel {
  #block = find("#duel", HTMLElement);
  #remedy = find("#remedy", HTMLElement);
  #tab = crypto.getRandomValues(new Uint32Array(3)).join("");
  /** What the stage was last asked to run. Each request has its number, which its frames have too. */
  #asked = { fields: "", replays: 0 };
  /** @type {{source: string, label: string} | undefined} */
  #script;
  #draws = 0;
  /** Tells the stage. It is undefined until there has been a script to race. @type {(() => void) | undefined} */
  #send;

  /** @param {View} view */
  constructor(view) {
    view.onChange(() => this.#script && String(this.#fields()) !== this.#asked.fields && this.#start());
    find("#replay", HTMLElement).addEventListener("click", () => this.#script && this.#start());
    this.#remedy.addEventListener("click", () => this.#start(Number(this.#remedy.dataset.draws)));
    onSightChange(() => this.#send?.());
    for (const file of findAll("a[data-with-view]", HTMLAnchorElement, this.#block)) {
      file.search = file.dataset.withView = `tab=${this.#tab}`;
    }
  }

  /**
   * @param {{source: string, label: string}} script
   * @returns {URLSearchParams} this race, in the fields of the stage and of the form
   */
  fieldsFor({ source, label }) {
    const [rival, dataset] = ["rival", "dataset"].map((name) => find(`[name=${name}]`, HTMLSelectElement).value);
    return new URLSearchParams([
      ["dataset", dataset],
      ["sampler", "script"],
      ["sampler", rival],
      ["source.script", source],
      ["label.script", label === rival ? `my-${label}` : label],
    ]);
  }

  /** @param {{source: string, label: string}} script whose source is packed */
  enter(script) {
    this.#script = script;
    this.#start();
  }

  /** @param {string} reason why the race on show is not that of the text */
  withdraw(reason) {
    this.#say(reason);
    if (!this.#script) return;
    this.#script = undefined;
    this.#send?.();
  }

  #fields() {
    return this.#script ? this.fieldsFor(this.#script) : new URLSearchParams();
  }

  /** @param {number} [draws] in place of the data set's own number */
  #start(draws = 0) {
    this.#asked = { fields: String(this.#fields()), replays: this.#asked.replays + 1 };
    this.#draws = draws;
    this.#say("The chains are starting.");
    if (this.#send) return this.#send();
    this.#block.dataset.socket = link(`/api/stage/ws?tab=${this.#tab}`);
    const shown = {
      query: () => this.#query(),
      set() {},
      onChange: (/** @type {() => void} */ send) => {
        this.#send = send;
      },
    };
    follow(this.#block, shown, {
      onStatus: (/** @type {Status} */ status) => this.#show(status),
      onLost: (gone) => this.#script && this.#say(gone ? "The race cannot be shown." : "Reconnecting…"),
    });
  }

  #query() {
    const query = new URLSearchParams(`${this.#asked.fields}&replays=${this.#asked.replays}`);
    if (this.#draws) query.set("draws", String(this.#draws));
    if (reducedMotion()) query.set("pace", "full");
    if (!this.#script) query.set("paused", "on");
    if (outOfSight()) query.set("hidden", "on");
    return query;
  }

  /** @param {Status} status */
  #show({ race, replays, slow, problem, finished, more_draws, done, total }) {
    if (!this.#script) return;
    if (problem || slow) return this.#say(problem || "Setting up the prior…");
    if (!race || replays !== this.#asked.replays) return;
    this.#say("");
    Object.assign(find("progress", HTMLProgressElement, this.#block), { max: total, value: done });
    this.#remedy.hidden = !finished || more_draws === 0;
    this.#remedy.dataset.draws = String(more_draws);
    setText(this.#remedy, `Run to ${format(more_draws, 8)}`);
  }

  /** @param {string} interlude stands in the verdict's place, unless it is empty */
  #say(interlude) {
    setText(find("#interlude", HTMLElement), interlude);
    this.#block.classList.toggle("stale", interlude !== "");
    if (interlude) this.#remedy.hidden = true;
  }
}
