// The keeper's worker: one that all the site's tabs share, or else a page's own.
import { Disk } from "./keeper-disk.js";
import { fileSystem } from "./keeper-files.js";
import { loadSQLite } from "./keeper-sqlite.js";
import { start, stop } from "./program.js";

/** By the name of the browser's error. @type {Record<string, string>} */
const refusals = {
  QuotaExceededError: "This browser has no room left for the site. Free some, or erase what is kept, on the Runs page.",
  VersionError: "A newer version of this site has taken over what is kept. Reload the page while you are online.",
  other: "This browser gives the site no storage. Allow its data, or open it in an ordinary tab of its own.",
};

/** @param {import("./program.js").Settings} settings */
async function mountFiles({ root }) {
  // An embedded picture's own worker must not take what is kept from the tab that is using it.
  if (self.name === "guest") {
    const storageRefusal = "In this browser, an embedded picture cannot show what is kept.";
    Object.assign(globalThis, { storageRefusal, fs: fileSystem(undefined, []) });
    return;
  }
  const onLost = () => stop("Another tab of this site has taken over what is kept. Reload the page to go on here.");
  const taken = await Disk.take(root, onLost).catch((error) => {
    Object.assign(globalThis, { storageRefusal: refusals[error?.name] ?? refusals.other });
  });
  Object.assign(globalThis, { fs: fileSystem(taken?.disk, taken?.entries ?? []) });
}

/** @param {import("./program.js").Settings} settings */
async function prepare(settings) {
  const [SQLite] = await Promise.all([loadSQLite(), mountFiles(settings)]);
  Object.assign(globalThis, { SQLite });
}

if ("onconnect" in self) {
  self.onconnect = (/** @type {MessageEvent} */ { ports: [port] }) => {
    port.postMessage("connected");
    start("keeper", port, prepare);
  };
} else start("keeper", self, prepare);
