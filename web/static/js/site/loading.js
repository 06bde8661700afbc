// The bar that shows a program coming, or why it has not. Its style keeps it back until the wait is long enough to notice.
import { find, setText } from "../dom.js";
import { failureOf, keeper, painter, worker } from "./programs.js";

const names = new Map([
  [worker, "the engine"],
  [keeper, "the engine for runs and data"],
  [painter, "the engine that draws files"],
]);

/** What is said of a form that is out, once its program is there. */
let waiting = "";

/**
 * Shows the bar while a form is out. A phone has no pointer to show that, and the form may wait for earlier runs.
 * @returns {() => void} which ends that
 */
export function showWaiting() {
  const patience = 10_000;
  /** @param {string} words */
  function say(words) {
    waiting = words;
    show();
  }
  say("Working on it");
  const timer = setTimeout(
    say,
    patience,
    "Still working. It may be waiting for earlier runs, which the Runs page lists.",
  );
  return () => {
    clearTimeout(timer);
    say("");
  };
}

function show() {
  const box = document.getElementById("loading");
  if (!box) return;
  const programs = [...names.keys()];
  const shown = programs.find(({ news }) => news?.failure) ?? programs.find(({ news }) => news && !news.ready);
  box.hidden = !shown && !waiting;
  const { failure, arrived = Number.NaN } = shown?.news ?? {};
  const bar = find("progress", HTMLProgressElement, box);
  const doing = shown ? `${arrived === 1 ? "Starting" : "Loading"} ${names.get(shown)}` : waiting;
  box.classList.toggle("failed", failure !== undefined);
  setText(find("[role=status]", HTMLElement, box), failure ? failureOf({ failure }).message : doing);
  setText(find(".share", HTMLElement, box), arrived < 1 ? `${Math.floor(100 * arrived)}%` : "");
  if (arrived < 1) bar.value = arrived;
  else bar.removeAttribute("value");
}

for (const program of names.keys()) program.addEventListener("change", show);
addEventListener("click", ({ target }) => {
  if (target instanceof Element && target.closest("[data-reloads]")) location.reload();
});
