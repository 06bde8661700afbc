// Has the site saved for offline use, and shows how far that is. web/offline/service-worker.js does the saving.
import { setText } from "../dom.js";
import { folder, keeper, painter, worker } from "./programs.js";
import { root, serviceWorker, serviceWorkers, storeName } from "./saved.js";

/** @typedef {{about: string, saved?: string, latest?: string, busy: boolean, failure?: string}} Report */

const build = folder.split("/").at(-2);
const { dataset } = document.documentElement;
const programs = [worker, keeper, painter];

/** In milliseconds: how long the page's programs must have been at work before a first save takes the line. */
const lull = 3000;
const betweenReports = 500;
const firstRetry = 30_000;

const words = {
  saving: "Saving for offline use",
  saved: "Saved for offline use",
  outdated: "A new version of this site is ready",
  failed: "Not saved for offline use",
  none: "Not saved for offline use",
};

let failure = "";

function show() {
  const state = /** @type {keyof typeof words} */ (dataset.offline);
  const mark = document.getElementById("offline-mark");
  if (!mark || !state) return;
  mark.title = mark.ariaLabel = words[state];
  for (const heading of document.querySelectorAll("#offline-note h2")) setText(heading, words[state]);
  for (const reason of document.querySelectorAll("#offline-note .reason")) setText(reason, failure);
}

/** @param {keyof typeof words} state */
function enter(state) {
  dataset.offline = state;
  show();
}

/** @returns {Promise<void>} */
function untilLineIsFree() {
  return new Promise((free) => {
    let timer = 0;
    function look() {
      clearTimeout(timer);
      if (programs.every(({ news }) => !news || news.ready || news.failure)) timer = setTimeout(free, lull);
    }
    // A slow device may take longer than the lull to set up its first race.
    const stage = document.getElementById("stage");
    const firstRace = new MutationObserver(() => {
      firstRace.disconnect();
      look();
    });
    if (stage) firstRace.observe(stage, { attributeFilter: ["data-race"] });
    for (const program of programs) program.addEventListener("change", look);
    look();
  });
}

/**
 * @param {ServiceWorkerContainer} container
 * @param {Promise<void>} started
 */
async function keepSaved(container, started) {
  const found = await container.getRegistration(root);
  // Another site, further up on the same host, may have one too.
  let registration = found?.scope === root ? found : undefined;
  let [lineIsFree, asking, retrying, patience] = [false, 0, 0, firstRetry];

  /** Asking also keeps the service worker alive, or wakes it to go on. */
  function ask(again = true) {
    clearTimeout(asking);
    clearTimeout(retrying);
    const active = registration?.active;
    active?.postMessage({ about: storeName, again, lineIsFree });
    asking = setTimeout(() => ask(again && !active), betweenReports);
  }

  container.onmessage = (/** @type {MessageEvent<Report>} */ { data: report }) => {
    if (report?.about !== storeName) return;
    if (!report.busy) failure = report.failure ?? "";
    if (report.saved === build) enter("saved");
    else if (report.busy) enter(dataset.offline === "outdated" ? "outdated" : "saving");
    else enter(report.saved && report.latest !== build ? "outdated" : "failed");
    if (report.busy) return;
    clearTimeout(asking);
    clearTimeout(retrying);
    if (!failure) return;
    retrying = setTimeout(ask, patience);
    patience *= 2;
  };
  addEventListener("online", () => ask());
  document.addEventListener("visibilitychange", () => document.hidden || ask());
  if (registration) ask();
  else enter("saving");

  await started;
  await untilLineIsFree();
  lineIsFree = true;
  if (registration) return;
  registration = await container.register(serviceWorker);
  ask();
}

/** @param {Promise<void>} started once the page's own modules have run, and so have asked for their programs */
export function saveForOffline(started) {
  addEventListener("rendered", show);
  // While the page is open, its build's files are kept.
  navigator.locks?.request(folder, { mode: "shared" }, () => new Promise(() => {})).catch(() => {});
  const container = serviceWorkers();
  if (container) keepSaved(container, started).catch(() => enter("none"));
  else enter("none");
}
