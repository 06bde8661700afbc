// Presenting and following. A page's address holds its whole view, so the address is all that is sent.
import { api, notify } from "./dom.js";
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

/** @param {HTMLElement} button */
function present(button) {
  let [sent, sentAt] = ["", 0];
  /** @param {string} address */
  function send(address) {
    [sent, sentAt] = [address, Date.now()];
    api("PUT", "/api/class/screen", { address }).catch(() => {}); // it is sent again soon
  }
  const isOn = remembered(button, (on) => on || send(""));
  setInterval(() => {
    const card = document.fullscreenElement?.getAttribute("data-card");
    // A stage gives an address that shows its very race, and not a copy.
    const page = document.body.dataset.presents ?? location.pathname + location.search;
    const address = page + (card ? `#${card}` : "");
    // The repeat tells a server that has restarted.
    if (isOn() && !document.hidden && (address !== sent || Date.now() - sentAt > 5000)) send(address);
  }, 200);
}

/** @param {HTMLElement} button */
function follow(button) {
  const isOn = remembered(button, (on) => (on ? listen() : notify("")));
  /** @type {string | undefined} */
  let screen;
  let listening = false;

  function show() {
    if (!isOn() || screen === undefined) return;
    notify(screen ? "You are following the teacher's screen." : "You will follow when the teacher presents.");
    if (!screen) return;
    const address = new URL(screen, location.origin);
    const here = address.pathname + address.search === location.pathname + location.search;
    // A page's view takes the event if it can show the address without loading again.
    if (!here && dispatchEvent(new CustomEvent("follow", { detail: address, cancelable: true }))) {
      location.replace(address);
    } else if (address.hash) {
      document.querySelector(`[data-card="${CSS.escape(address.hash.slice(1))}"]`)?.scrollIntoView({ block: "center" });
    }
  }

  function listen() {
    if (listening) return show();
    listening = true;
    connect("/api/class/ws?", {
      view: () => "",
      /** @param {{address: string}} frame */
      onFrame({ address }) {
        screen = address;
        show();
      },
    });
  }

  if (isOn()) listen();
  // Going somewhere by oneself ends it, or one would be pulled straight back.
  for (const type of ["click", "submit", "takeover"]) {
    addEventListener(type, ({ target }) => {
      const leaves = type !== "click" || (target instanceof Element && target.closest("a[href]:not([download])"));
      if (leaves && isOn()) button.click();
    });
  }
}

for (const [id, start] of Object.entries({ present, follow })) {
  const button = document.getElementById(id);
  if (button) start(button);
}
