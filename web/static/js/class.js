// Presenting, following and polls. A page's address holds its whole view, so the address is all that is sent.
import { find, findAll, link, notify, setText } from "./dom.js";
import { connect } from "./socket.js";

/** @typedef {{address: string, asked: string, poll: string, voted: boolean}} News */

const [lesson] = findAll("[data-lesson]", HTMLElement);

/** Once a form is sent, its answer is the next page. To load another would lose that. */
let leaving = false;
addEventListener("submit", (event) => {
  leaving = lesson !== undefined && !event.defaultPrevented;
});

/**
 * Hears the news of the class, and loads a lesson again once its poll has moved on.
 * @param {() => object} view
 * @param {(news: News) => void} [onNews]
 * @returns {() => void} a function to call when the view has changed
 */
function listen(view, onNews) {
  return connect(link("/api/class/ws?news"), {
    view: () => String(new URLSearchParams({ lesson: lesson?.dataset.lesson ?? "", ...view() })),
    /** @param {News} news */
    onFrame(news) {
      if (leaving) return;
      if (!lesson || news.poll === lesson.dataset.poll) return onNews?.(news);
      dispatchEvent(new Event("saveview"));
      location.reload();
    },
  });
}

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

/**
 * The server presents an address for as long as the socket that sent it is open.
 * @param {HTMLElement} button
 */
function present(button) {
  let [presented, sentAt] = ["", 0];
  const viewChanged = listen(() => (sentAt ? { presents: presented } : {}));
  /** @param {string} address */
  function send(address) {
    [presented, sentAt] = [address, Date.now()];
    viewChanged();
  }
  const isOn = remembered(button, (on) => on || send(""));
  setInterval(() => {
    const place = document.fullscreenElement?.getAttribute("data-card") ?? placeInView();
    // A stage gives an address that shows its very race, and not a copy.
    const page = document.body.dataset.presents ?? location.pathname + location.search;
    const address = page + (place ? `#${place}` : "");
    // The repeat takes the class back from another tab that has closed.
    if (isOn() && !document.hidden && (address !== presented || Date.now() - sentAt > 2000)) send(address);
  }, 200);
}

/** @param {News} news */
function showBanner({ asked, voted }) {
  const [banner, here] = [find("#asked", HTMLElement), asked === lesson?.dataset.lesson];
  const way = find("a", HTMLAnchorElement, banner);
  banner.hidden = asked === "" || (here && voted);
  setText(
    find("span", HTMLElement, banner),
    voted ? "Your vote is in." : "The teacher has put a question to the class.",
  );
  setText(way, voted ? "Change it" : "Vote");
  way.href = here ? "#question" : link(`/lessons/${asked}#question`);
}

/**
 * A student who goes to vote is left at the question until the vote is sent, or closed. Following then goes on.
 * @returns {(news: News) => boolean} whether they are there now
 */
function watchVoting() {
  const begin = () => sessionStorage.setItem("voting", "on");
  const end = () => sessionStorage.removeItem("voting");
  const ballot = document.querySelector("#ballot");
  find("#asked a", HTMLElement).addEventListener("click", begin);
  ballot?.addEventListener("change", begin);
  ballot?.addEventListener("submit", () => (ballot.querySelector(":checked") ? end() : begin()));
  find("#follow", HTMLElement).addEventListener("click", end);
  return ({ asked }) => {
    if (asked !== lesson?.dataset.lesson) end();
    return sessionStorage.getItem("voting") !== null;
  };
}

/** @param {HTMLElement} button */
function follow(button) {
  const isVoting = watchVoting();
  const isOn = remembered(button, (on) => {
    viewChanged();
    if (on) show();
    else notify("");
  });
  /** @type {News | undefined} */
  let news;
  let place = "";
  /** Whether this page is a stage that shows the teacher's own race. */
  let watchesRace = new URLSearchParams(location.search).has("follow");
  addEventListener("takeover", () => {
    watchesRace = false;
  });

  function show() {
    if (!news) return;
    const voting = isVoting(news);
    if (watchesRace && !news.address) return location.reload(); // its address has her settings, for a race of its own
    if (!isOn()) return;
    if (!news.address) return notify("You will follow when the teacher presents.");
    if (voting) return notify("You will follow the teacher again once you have voted.");
    notify("You are following the teacher's screen.");
    const address = new URL(news.address, location.origin);
    const here = address.pathname + address.search === location.pathname + location.search;
    // A page's view takes the event if it can show the address without loading again.
    if (!here && dispatchEvent(new CustomEvent("follow", { detail: address, cancelable: true }))) {
      return location.replace(address);
    }
    watchesRace = address.searchParams.has("follow");
    if (address.hash !== place) {
      place = address.hash;
      if (place) scrollToPlace(place.slice(1));
    }
  }

  const viewChanged = listen(
    () => (isOn() ? { following: "on" } : {}),
    (latest) => {
      news = latest;
      showBanner(news);
      show();
    },
  );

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
