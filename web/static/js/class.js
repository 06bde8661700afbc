// Presenting, following and polls. A page's address holds its whole view, so the address is all that is sent.
import { api, find, findAll, link, notify } from "./dom.js";
import { connect } from "./socket.js";

/**
 * Makes a button a switch that this tab remembers from page to page.
 * @param {HTMLElement} button
 * @param {(on: boolean) => void} changed
 * @returns {() => boolean} whether it is on
 */
function remembered(button, changed) {
  const isOn = () => sessionStorage.getItem(button.id) === "on";
  button.ariaPressed = String(isOn());
  button.addEventListener("click", () => {
    sessionStorage.setItem(button.id, isOn() ? "off" : "on");
    button.ariaPressed = String(isOn());
    changed(isOn());
  });
  return isOn;
}

/** @returns {string | undefined} the id of the last part of a long page that has reached the screen's upper half */
function placeInView() {
  const reached = (/** @type {HTMLElement} */ place) =>
    place.offsetHeight > 0 && place.checkVisibility() && place.getBoundingClientRect().top < innerHeight / 2;
  return findAll("[data-place]", HTMLElement).findLast(reached)?.id;
}

/** @param {string} name of a card, or the id of a place */
function scrollToPlace(name) {
  const card = document.querySelector(`[data-card="${CSS.escape(name)}"]`);
  const place = card ?? document.getElementById(name);
  const folded = place?.closest("details");
  if (folded) folded.open = true;
  place?.scrollIntoView({ block: card ? "center" : "start" });
}

/** @param {HTMLElement} button */
function present(button) {
  let [sent, sentAt] = ["", 0];
  /** @param {string} address */
  function send(address) {
    [sent, sentAt] = [address, Date.now()];
    api("PUT", link("/api/class/screen"), { address }).catch(() => {}); // it is sent again soon
  }
  const isOn = remembered(button, (on) => on || send(""));
  setInterval(() => {
    const place = document.fullscreenElement?.getAttribute("data-card") ?? placeInView();
    // A stage gives an address that shows its very race, and not a copy.
    const page = document.body.dataset.presents ?? location.pathname + location.search;
    const address = page + (place ? `#${place}` : "");
    // The repeat tells a server that has restarted.
    if (isOn() && !document.hidden && (address !== sent || Date.now() - sentAt > 5000)) send(address);
  }, 200);
}

/**
 * Says where a question is open, and loads a lesson again once its poll has moved on.
 * @param {HTMLElement | undefined} lesson
 * @param {{asked: string, poll: string}} news
 */
function showPoll(lesson, { asked, poll }) {
  find("#asked", HTMLElement).hidden =
    asked === "" || (asked === lesson?.dataset.lesson && !!document.querySelector("#question .good"));
  find("#asked a", HTMLAnchorElement).href = link(`/lessons/${asked}#question`);
  if (lesson && poll !== lesson.dataset.poll) location.reload();
}

/** @param {HTMLElement} button */
function follow(button) {
  const isOn = remembered(button, (on) => {
    viewChanged();
    if (on) show();
    else notify("");
  });
  const [lesson] = findAll("[data-lesson]", HTMLElement);
  /** @type {string | undefined} */
  let screen;
  let place = "";

  function show() {
    if (!isOn() || screen === undefined) return;
    notify(screen ? "You are following the teacher's screen." : "You will follow when the teacher presents.");
    if (!screen) return;
    const address = new URL(screen, location.origin);
    const here = address.pathname + address.search === location.pathname + location.search;
    // A page's view takes the event if it can show the address without loading again.
    if (!here && dispatchEvent(new CustomEvent("follow", { detail: address, cancelable: true }))) {
      location.replace(address);
    } else if (address.hash !== place) {
      place = address.hash;
      if (place) scrollToPlace(place.slice(1));
    }
  }

  const viewChanged = connect(link("/api/class/ws?"), {
    view: () => `lesson=${lesson?.dataset.lesson ?? ""}${isOn() ? "&following" : ""}`,
    /** @param {{address: string, asked: string, poll: string}} news */
    onFrame(news) {
      screen = news.address;
      showPoll(lesson, news);
      show();
    },
  });

  // Going somewhere by oneself ends it, or one would be pulled straight back.
  for (const type of ["click", "submit", "takeover"]) {
    addEventListener(type, ({ target }) => {
      const element = target instanceof Element ? target : undefined;
      const leaves = type !== "click" || element?.closest("a[href]:not([download])");
      if (leaves && isOn() && !element?.closest("[data-keeps-following]")) button.click();
    });
  }
}

for (const [id, start] of Object.entries({ present, follow })) {
  const button = document.getElementById(id);
  if (button) start(button);
}
