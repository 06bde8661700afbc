// Where the site is saved for offline use.
import { link } from "../dom.js";
import { embedded } from "../sight.js";

export const root = location.origin + link("/");
export const serviceWorker = `${root}service-worker.js`;
export const storeName = `gradlab ${root}`;

/** @returns {ServiceWorkerContainer | undefined} nothing, if this page starts no saving */
export function serviceWorkers() {
  try {
    return "site" in document.documentElement.dataset && !embedded ? navigator.serviceWorker : undefined;
  } catch {
    return undefined; // a sandboxed frame may not even ask
  }
}

/** @returns {string | undefined} the store, if a program's file would reach it in no other way than by a second fetch */
export function storeForPrograms() {
  const container = serviceWorkers();
  return container && container.controller?.scriptURL !== serviceWorker ? storeName : undefined;
}
