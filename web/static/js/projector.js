// What a lecturer needs on every page: full-screen plots, the link as a QR code, and keys.
import { find, findAll, link, request } from "./dom.js";

const code = find("#qr img", HTMLImageElement);
find("#qr", HTMLElement).addEventListener("beforetoggle", async ({ newState }) => {
  if (newState !== "open") return;
  const [path, caption] = [location.pathname + location.search, find("#qr .link", HTMLElement)];
  code.hidden = true;
  caption.textContent = location.origin + path;
  try {
    const picture = await request("GET", link(`/qr.svg?${new URLSearchParams({ path })}`));
    URL.revokeObjectURL(code.src);
    code.src = URL.createObjectURL(await picture.blob());
    code.hidden = false;
  } catch {
    caption.textContent =
      "There is no QR code: this link is too long for one, or the server cannot be reached. Copy it from the address bar.";
  }
});

for (const button of findAll("[data-fullscreen]", HTMLButtonElement)) {
  button.hidden = !document.fullscreenEnabled;
  button.addEventListener("click", () => {
    if (document.fullscreenElement) document.exitFullscreen();
    else button.closest("figure")?.requestFullscreen();
  });
}

/** What each key presses: the first of these that the page has. @type {Record<string, string[]>} */
const keys = {
  r: ["#run", "#to-stage"],
  p: ["#toggle"],
  " ": ["#toggle"],
  s: ["[data-action=step]"],
  arrowright: ["[data-action=step]"],
  f: [":fullscreen [data-fullscreen]", "figure:is(:hover, :focus-within) [data-fullscreen]", ".plot [data-fullscreen]"],
  q: ["[popovertarget=qr]"],
};

/** What the pointer last pressed, until Tab moves the focus. @type {EventTarget | null} */
let pressed = null;
addEventListener("pointerdown", ({ target }) => {
  pressed = target;
});

/**
 * A control keeps its keys for someone who has tabbed to it. A click leaves the focus there too, and means nothing by it.
 * @param {HTMLElement} control
 * @param {string} key
 * @returns {boolean}
 */
function keepsKey(control, key) {
  if (control.matches("textarea, input:not([type=checkbox], [type=radio], [type=range], [type=file])")) return true;
  if (pressed) return key === "ArrowRight" && control === pressed && control.matches("[type=range]");
  if (key === "ArrowRight") return control.matches("select, [type=radio], [type=range]");
  return control.matches(key === " " ? "select, button, summary, input:not([type=range])" : "select");
}

// Single keys work in projector mode alone, where they cannot surprise someone who dictates or types.
addEventListener("keydown", (event) => {
  if (event.key === "Tab") pressed = null;
  const focused = /** @type {HTMLElement} */ (event.target);
  const modified = event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey;
  if (!("projector" in document.documentElement.dataset) || modified || keepsKey(focused, event.key)) return;
  const button = keys[event.key.toLowerCase()]?.flatMap((selector) => findAll(selector, HTMLElement))[0];
  if (!button || button.closest("[inert]")) return;
  event.preventDefault();
  if (pressed && event.key === " ") focused.blur(); // or Firefox would press it as the key comes up
  button.click();
});

// On a phone the menu scrolls sideways.
const here = document.querySelector(".top nav [aria-current]");
if (here instanceof HTMLElement && here.parentElement) here.parentElement.scrollLeft = here.offsetLeft - innerWidth / 2;
