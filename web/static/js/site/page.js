// Runs first on every page of the site. It sends the page's requests to programs in place of a server, has the page
// rendered if its file is not enough, and then starts the page's own modules.
import { notify, useCarrier } from "../dom.js";
import "./forms.js";
import "./loading.js";
import { saveForOffline } from "./offline.js";
import { keeper, worker } from "./programs.js";
import { runModules, show } from "./rendering.js";
import { askSite } from "./requests.js";
import { resend } from "./resending.js";
import { routeOf } from "./routes.js";
import { lineTo, StageLine } from "./sockets.js";

/** @import {Dial} from "./sockets.js" */

const { dataset } = document.documentElement;

/** @type {Dial} */
const dialKeeper = (route, listeners) => lineTo(keeper, route, listeners);

useCarrier({
  send: (address, options) => askSite(routeOf(address), options),
  dial(address, listeners) {
    const route = routeOf(address);
    return route.startsWith("/api/stage/") ? new StageLine(route, listeners, dialKeeper) : dialKeeper(route, listeners);
  },
});

/** @returns {Promise<boolean>} false if the address leads to another */
async function render() {
  const refused = sessionStorage.getItem("refused page");
  sessionStorage.removeItem("refused page");
  // The reload may have brought another build, whose scripts do not fit it.
  if (refused?.includes(new URL("../..", import.meta.url).pathname)) {
    show(refused);
    document.querySelector(".problem")?.scrollIntoView({ block: "center" });
    return true;
  }
  const response = (await resend()) ?? (await askSite(routeOf(location.href), {}, "kept" in dataset || undefined));
  const other = response.headers.get("Location");
  if (other) {
    location.replace(other);
    return false;
  }
  if (!response.headers.get("Content-Type")?.startsWith("text/html")) throw new Error("This address is not a page's.");
  const readerHasMoved = "moved" in dataset;
  show(await response.text());
  if (!readerHasMoved) document.getElementById(decodeURIComponent(location.hash.slice(1)))?.scrollIntoView();
  return true;
}

async function start() {
  // A stage is of no use without its worker, which can start while the page's modules do. The bar tells of any failure.
  if (document.getElementById("stage") && !("kept" in dataset)) worker.ready().catch(() => {});
  if (dataset.waiting) {
    for (const type of ["wheel", "touchmove", "keydown"])
      addEventListener(type, () => Object.assign(dataset, { moved: "" }), { once: true });
    if (!(await render())) return;
    delete dataset.waiting;
  }
  await runModules();
  document.documentElement.ariaBusy = null;
}

const started = start().catch((error) => {
  if (error.name !== "ProgramFailure") notify(error.message); // the bar tells of that
});
saveForOffline(started);
