import { startDemo } from "./demo.js";
import { api, find, findAll, setText } from "./dom.js";
import { follow } from "./live.js";
import { View } from "./view.js";

const [form, report, board] = [
  find("#entry", HTMLFormElement),
  find("#report", HTMLElement),
  find("#board", HTMLElement),
];
const address = form.dataset.demo;
const view = new View();
startDemo(form, view);
// The board is the same whatever is drawn, so it is not told of the curve.
follow(find("[data-socket]", HTMLElement), { query: () => new URLSearchParams(), set() {}, onChange() {} });

/** @param {unknown} error */
function complain(error) {
  report.classList.add("warn");
  setText(report, /** @type {Error} */ (error).message);
}

/**
 * @param {"practice" | "entries"} kind
 * @param {string} heading
 */
async function run(kind, heading) {
  const buttons = findAll("#practise, #enter", HTMLButtonElement);
  if (buttons[0].ariaDisabled === "true") return;
  for (const button of buttons) button.ariaDisabled = "true"; // which, unlike disabled, keeps the focus
  report.classList.remove("warn");
  setText(report, "Running…");
  try {
    const answer = await api("POST", `${address}/${kind}`, Object.fromEntries(new FormData(form)));
    setText(report, `${heading} ${answer.report}`);
  } catch (error) {
    complain(error);
  }
  for (const button of buttons) button.ariaDisabled = "false";
}

find("#practise", HTMLElement).addEventListener("click", () => run("practice", "In practice:"));
form.addEventListener("submit", (event) => {
  event.preventDefault();
  run("entries", "It is on the board.");
});
// To draw one's own curve is to stop following the teacher's.
form.addEventListener("focusin", () => dispatchEvent(new Event("takeover")));
form.addEventListener("pointerdown", () => dispatchEvent(new Event("takeover")));

board.addEventListener("click", ({ target }) => {
  const button = target instanceof Element ? target.closest("[data-remove]") : null;
  if (button && confirm(`${button.ariaLabel} from the board?`)) {
    api("DELETE", `${address}/entries/${button.getAttribute("data-remove")}`).catch(complain);
  }
});
document.querySelector("#clear")?.addEventListener("click", () => {
  if (confirm("Remove every entry from this board? That cannot be undone."))
    api("DELETE", `${address}/entries`).catch(complain);
});
