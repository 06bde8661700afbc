import { format } from "./axes.js";
import { CurveEditor } from "./curve.js";
import { setUpDials, setUpTarget } from "./dials.js";
import { find, findAll, reducedMotion, request, setText } from "./dom.js";
import { showGiven } from "./given.js";
import { follow } from "./live.js";
import { colourScripts, setUpScripts } from "./scriptchips.js";
import { Settings } from "./settings.js";
import { turnTo } from "./strip.js";
import { describe } from "./transport.js";

/** @import {Card} from "./cards.js" */
/** @typedef {import("./transport.js").Status & {race: number, dataset: string, dials: number[], script_colours: string, slow: boolean, problem: string}} Status */

const stage = find("#stage", HTMLElement);
const [toggle, draw, remedy, more] = ["#toggle", "#draw", "#remedy", "#more"].map((id) => find(id, HTMLElement));
const [state, progress] = [find("#state", HTMLElement), find("#progress", HTMLProgressElement)];
const chip = (/** @type {string} */ name) => find(`[name=sampler][value="${name}"]`, HTMLInputElement);
/** @type {Status | undefined} */
let latest;

// With reduced motion, a race is shown as it ends.
if (reducedMotion() && !location.search.includes("pace=")) find("[name=pace]", HTMLSelectElement).value = "full";
const settings = new Settings(stage);
setUpTarget(settings);
showGiven(settings);
const showDials = setUpDials(settings);
const showScripts = setUpScripts((removed) => {
  if (removed) settings.clear(new RegExp(`\\.${removed.replace(/\W/g, "\\$&")}$`)); // or the next script would inherit them
  if (!stage.querySelector("[name=sampler]:checked")) chip("mgrad").checked = true;
  settings.set();
});
stage.dataset.socket += `tab=${settings.tab}`;
const cards = follow(stage, settings, {
  onStatus: show,
  onLost(gone) {
    setText(state, gone ? "Stopped" : "Reconnecting");
    if (gone && !latest) setText(find("#verdict", HTMLElement), "The race could not start.");
  },
});
const editor = new CurveEditor(/** @type {Card} */ (cards.get("shrinkage")), (points) => {
  settings.set({ "points.curve": points });
  keepCurve();
});
/** The data set that the curve is drawn for, and the shape of the last one's. */
let drawnFor = settings.get("dataset");
/** @type {[number, number][] | undefined} */
let lastShape;

/** @param {Status} status */
function show(status) {
  latest = status;
  const waiting = settings.following ? "Waiting for the teacher's stage." : "";
  const interlude = status.problem || (status.slow ? "Setting up the prior…" : status.race ? "" : waiting);
  setText(find("#interlude", HTMLElement), interlude);
  stage.classList.toggle("stale", interlude !== "");
  stage.classList.toggle("refused", status.problem !== "");
  remedy.hidden = !status.finished || status.more_draws === 0;
  setText(remedy, `Run to ${format(status.more_draws, 8)}`);
  showTransport();
  state.dataset.state = status.state;
  if (!status.race) return setText(state, status.problem ? "Not running" : "Waiting");
  stage.dataset.race = String(status.race);
  Object.assign(progress, { max: status.total, value: status.done });
  setText(state, describe(status));
  showDials(status.dials);
  colourScripts(status.script_colours.split(";"));
  requestAnimationFrame(drawFirstCurve); // by when the frame is drawn
}

function showTransport() {
  setText(toggle, latest?.finished ? "Replay" : settings.get("paused") ? "Play" : "Pause");
}

/** @param {boolean} paused */
function replay(paused) {
  settings.press("replays");
  settings.set({ paused: paused ? "on" : "" });
}

/** Thumbnails wait for the race, whose first pictures they would delay. */
function loadThumbnails() {
  if (!thumbnails.checkVisibility()) return addEventListener("resize", loadThumbnails, { once: true }); // in a small frame
  for (const image of findAll("img[data-src]:not([src])", HTMLImageElement, stage)) {
    const { src = "", computed } = image.dataset;
    if (computed === undefined) image.src = src;
    else computeThumbnail(image, src).catch(() => image.remove());
  }
}

/**
 * The site has no file for that of the reader's own data set.
 * @param {HTMLImageElement} image
 * @param {string} address
 */
async function computeThumbnail(image, address) {
  delete image.dataset.src;
  image.src = URL.createObjectURL(await (await request("GET", address.replace(/\.svg$/, ""))).blob());
}

/** Each data set has its own axes, so the tab keeps a curve for each. */
function keepCurve() {
  const points = settings.get("points.curve");
  if (points && !settings.following) sessionStorage.setItem(`curve ${drawnFor}`, points);
}

/** Other data take up their own curve again, or else the shape of this one. */
function leaveCurve() {
  keepCurve();
  if (editor.shape().length > 0) lastShape = editor.shape();
}

/** A curve's first points go by the axes, so they wait for a plot of the chosen data. */
function drawFirstCurve() {
  if (settings.following || !chip("curve").checked || settings.get("points.curve")) return;
  const kept = sessionStorage.getItem(`curve ${drawnFor}`);
  if (kept) settings.set({ "points.curve": kept });
  else if (latest?.dataset === drawnFor) editor.begin(lastShape);
}

function reflect() {
  drawnFor = settings.get("dataset");
  draw.ariaPressed = String(chip("curve").checked);
  editor.show(chip("curve").checked ? settings.get("points.curve") : "");
  showScripts();
  showTransport();
}

/** @param {HTMLInputElement} box */
function tick(box) {
  if (!stage.querySelector("[name=sampler]:checked")) box.checked = true; // a race needs somebody
  if (box.value === "curve" && box.checked) {
    chip("mgrad").checked = true;
    turnTo("shrinkage");
  }
  settings.set();
}

stage.addEventListener("change", ({ target }) => {
  if (target instanceof HTMLSelectElement) settings.set();
  if (!(target instanceof HTMLInputElement)) return;
  if (target.name === "sampler") tick(target);
  if (target.name === "dataset") {
    if (chip("curve").checked) turnTo("shrinkage");
    leaveCurve();
    settings.clear(/^(?!(chains|start|seed|target|paused)$|(source|label)\.script)/); // the rest belonged to the last one's model
    settings.set(Object.fromEntries(findAll("[data-dial] input", HTMLInputElement).map(({ name }) => [name, "0"])));
    drawFirstCurve();
  }
});

toggle.addEventListener("click", () => {
  if (latest?.finished) replay(false);
  else settings.set({ paused: settings.get("paused") ? "" : "on" });
});
find("[data-action=step]", HTMLElement).addEventListener("click", () => {
  settings.press(latest?.finished ? "replays" : "steps");
  settings.set({ paused: "on" });
});
find("#rewind", HTMLElement).addEventListener("click", () => replay(true));
find("#run", HTMLElement).addEventListener("click", () => replay(false)); // the projector's R presses it
for (const swap of findAll("[data-swap]", HTMLElement)) {
  swap.addEventListener("click", () => {
    stage.classList.toggle("swapped");
    findAll("[data-swap]", HTMLElement)
      .find((other) => other !== swap)
      ?.focus();
  });
}
find("#reseed", HTMLElement).addEventListener("click", () => {
  settings.set({ seed: String(Number(settings.get("seed") || 1) + 1) });
});
remedy.addEventListener("click", () => {
  settings.clear(/^draws\./);
  settings.set({ draws: String(latest?.more_draws) });
});
// With a button that submits, Enter on a slider would store a run.
document.querySelector("#keep")?.addEventListener("click", () => find("form", HTMLFormElement, stage).requestSubmit());
draw.addEventListener("click", () => chip("curve").click());
more.addEventListener("click", () => {
  more.ariaExpanded = String(more.ariaExpanded !== "true");
  setText(more, more.ariaExpanded === "true" ? "Fewer samplers" : "More samplers");
});

// scrollIntoView would also scroll a page that embeds the stage.
const thumbnails = find(".thumbnails", HTMLElement);
const chosen = thumbnails.querySelector("label:has(:checked)")?.getBoundingClientRect();
if (chosen) thumbnails.scrollLeft += chosen.left + (chosen.width - innerWidth) / 2;
settings.onChange(reflect);
reflect();
keepCurve();
setTimeout(loadThumbnails, 250);
