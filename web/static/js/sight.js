// Whether anybody can see the page. Races and players rest while its tab is hidden, or its frame is off the screen.

/** Whether the page is one picture alone, for another page to frame. */
export const embedded = new URLSearchParams(location.search).has("embed");

let [offScreen, slideLeft] = [embedded, false];
const changes = new EventTarget();
const changed = () => changes.dispatchEvent(new Event("change"));

/** @returns {boolean} */
export function outOfSight() {
  return document.hidden || offScreen || slideLeft;
}

/** @param {() => void} listener */
export function onSightChange(listener) {
  changes.addEventListener("change", listener);
}

document.addEventListener("visibilitychange", changed);
if (embedded) {
  new IntersectionObserver((entries) => {
    offScreen = !entries.at(-1)?.isIntersecting;
    changed();
  }).observe(document.documentElement);
  // A slide that has faded out is still on the screen, but reveal.js tells its frames.
  addEventListener("message", ({ source, data }) => {
    if (source !== parent || !["slide:start", "slide:stop"].includes(data)) return;
    slideLeft = data === "slide:stop";
    changed();
  });
}
