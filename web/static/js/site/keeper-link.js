// The page's way to the keeper's worker.

const script = new URL("keeper.js", import.meta.url);

/**
 * Joins the worker of the site's other tabs, or starts it.
 * @param {string} build since another build's worker may have the same script
 * @returns {Promise<MessagePort>}
 */
function joinShared(build) {
  return new Promise((resolve, reject) => {
    // Without an extended lifetime it ends between two pages of one tab, and its runs go on from their checkpoints.
    const options = /** @type {WorkerOptions} */ ({ type: "module", name: build, extendedLifetime: true });
    const worker = new SharedWorker(script, options);
    worker.onerror = reject;
    worker.port.onmessage = () => resolve(worker.port);
  });
}

/**
 * Some browsers have no shared workers, and others refuse one along with storage. The page then has its own.
 * @param {string} build
 * @param {(script: URL) => Worker} startOwn
 * @returns {Promise<MessagePort | Worker>}
 */
export const reachKeeper = (build, startOwn) => joinShared(build).catch(() => startOwn(script));
