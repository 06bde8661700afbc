import { startDemo } from "./demo.js";
import { api, find, findAll, setText } from "./dom.js";
import { follow } from "./live.js";
import { View } from "./view.js";

const [form, report, board] = [
  find("#entry", HTMLFormElement),
  find("#report", HTMLElement),
  find("#board", HTMLElement),
];
const [points, nickname] = ["[name=points]", "[name=nickname]"].map((name) => find(name, HTMLInputElement, form));
const address = form.dataset.demo;
const view = new View();
keepDraft();
startDemo(form, view);
// The board is the same whatever is drawn, so it is not told of the curve.
const noView = { query: () => new URLSearchParams(), set() {}, onChange() {} };
follow(find("[data-socket]", HTMLElement), noView, { onStatus: checkBoard });
view.onChange(showResult);

/** Has this tab remember the nickname, and the curve that it last drew for each data set. An address's own curve comes first. */
function keepDraft() {
  const following = () => document.querySelector("#follow[aria-pressed=true]") !== null;
  const draft = sessionStorage.getItem(`curve ${address}`);
  if (draft && !following() && !new URLSearchParams(location.search).has("points")) view.set({ points: draft });
  view.onChange(() => following() || sessionStorage.setItem(`curve ${address}`, points.value));
  nickname.value ||= sessionStorage.getItem("nickname") ?? "";
  nickname.addEventListener("input", () => sessionStorage.setItem("nickname", nickname.value));
}

/**
 * How the curve that last ran did. Only an entry has a stamp.
 * @type {{points: string, report: string, stamp?: string, gone?: boolean} | undefined}
 */
let result;

function showResult() {
  if (!result) return;
  const entered = result.gone ? "This entry is no longer on the board." : "It is on the board.";
  const since = result.points === points.value ? "" : " You have changed the curve since.";
  setText(report, `${result.stamp ? entered : "In practice:"} ${result.report}${since}`);
}

function checkBoard() {
  if (result?.stamp) result.gone = !board.querySelector(`[data-stamp="${result.stamp}"]`);
  showResult();
}

/**
 * @param {string} text
 * @param {boolean} warns
 */
function say(text, warns) {
  result = undefined;
  report.classList.toggle("warn", warns);
  setText(report, text);
}

/** @param {unknown} error */
const complain = (error) => say(/** @type {Error} */ (error).message, true);

/** @param {"practice" | "entries"} kind */
async function run(kind) {
  const buttons = findAll("#practise, #enter", HTMLButtonElement);
  if (buttons[0].ariaDisabled === "true") return;
  for (const button of buttons) button.ariaDisabled = "true"; // which, unlike disabled, keeps the focus
  say("Running…", false);
  try {
    const curve = { nickname: nickname.value, points: points.value };
    result = { ...curve, ...(await api("POST", `${address}/${kind}`, curve)) };
    showResult();
  } catch (error) {
    complain(error);
  }
  for (const button of buttons) button.ariaDisabled = "false";
}

find("#practise", HTMLElement).addEventListener("click", () => run("practice"));
form.addEventListener("submit", (event) => {
  event.preventDefault();
  run("entries");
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
