import { startDemo } from "./demo.js";
import { api, find, findAll, setText } from "./dom.js";
import { follow } from "./live.js";
import { ScriptField } from "./scriptfield.js";
import { View } from "./view.js";

const [form, report] = [find("#entry", HTMLFormElement), find("#report", HTMLElement)];
/** The site has no board, and so no nickname. */
const [[board], [nickname]] = [findAll("#board", HTMLElement), findAll("[name=nickname]", HTMLInputElement, form)];
const address = form.dataset.demo;
const following = () => document.querySelector("#follow[aria-pressed=true]") !== null;
/** Gives what is to be entered, as the server takes it. */
const made = form.querySelector("[name=source]") ? setUpScript() : setUpCurve();
if (board) setUpBoard();

function setUpBoard() {
  nickname.value ||= sessionStorage.getItem("nickname") ?? "";
  nickname.addEventListener("input", () => sessionStorage.setItem("nickname", nickname.value));
  // The board is the same whatever is drawn, so it is not told of the curve.
  const noView = { query: () => new URLSearchParams(), set() {}, onChange() {} };
  follow(find("[data-socket]", HTMLElement), noView, { onStatus: checkBoard });
}

/** This tab remembers the curve that it last drew for each data set. An address's own curve comes first. */
function setUpCurve() {
  const [view, points] = [new View(), find("[name=points]", HTMLInputElement, form)];
  const draft = sessionStorage.getItem(`curve ${address}`);
  if (draft && !following() && !new URLSearchParams(location.search).has("points")) view.set({ points: draft });
  view.onChange(() => following() || sessionStorage.setItem(`curve ${address}`, points.value));
  startDemo(form, view);
  view.onChange(showResult);
  return () => ({ points: points.value });
}

/** It remembers one script for all the data sets. An address's own comes first, and the other can be brought back. */
function setUpScript() {
  const field = new ScriptField(form);
  const draft = { source: sessionStorage.getItem("challenge script") ?? "", label: "" };
  if (new URLSearchParams(location.search).get("source")) {
    if (draft.source !== field.script.source && !following()) field.setAside(draft);
  } else if (draft.source) field.show(draft);
  else if (field.script.source === "") field.showExample();
  for (const type of ["input", "change"]) form.addEventListener(type, showResult);
  addEventListener("pagehide", () => following() || sessionStorage.setItem("challenge script", field.script.source));
  return () => ({ source: field.script.source });
}

/**
 * How the sampler that last ran did. Only an entry has a stamp.
 * @type {{made: string, report: string, stamp?: string, gone?: boolean} | undefined}
 */
let result;

function showResult() {
  if (!result) return;
  const entered = result.gone ? "This entry is no longer on the board." : "It is on the board.";
  const since =
    result.made === JSON.stringify(made())
      ? ""
      : ` You have changed the ${"source" in made() ? "script" : "curve"} since.`;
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
    const sent = { nickname: nickname?.value, ...made() };
    result = { made: JSON.stringify(made()), ...(await api("POST", `${address}/${kind}`, sent)) };
    showResult();
  } catch (error) {
    complain(error);
  }
  for (const button of buttons) button.ariaDisabled = "false";
}

find("#practise", HTMLElement).addEventListener("click", () => run("practice"));
form.addEventListener("submit", (event) => {
  event.preventDefault();
  run(board ? "entries" : "practice");
});
// To draw one's own curve is to stop following the teacher's.
form.addEventListener("focusin", () => dispatchEvent(new Event("takeover")));
form.addEventListener("pointerdown", () => dispatchEvent(new Event("takeover")));

board?.addEventListener("click", ({ target }) => {
  const button = target instanceof Element ? target.closest("[data-remove]") : null;
  if (button && confirm(`${button.ariaLabel} from the board?`)) {
    api("DELETE", `${address}/entries/${button.getAttribute("data-remove")}`).catch(complain);
  }
});
document.querySelector("#clear")?.addEventListener("click", () => {
  if (confirm("Remove every entry from this board? That cannot be undone."))
    api("DELETE", `${address}/entries`).catch(complain);
});
