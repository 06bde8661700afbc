// A lesson's exercises that take answers. Every edit is kept at once.
import { answerFields } from "./answerfields.js";
import { allSaved, keep, onAnswersChange, readAnswer, recall, saveAnswer } from "./answers.js";
import { find, findAll, request, setText } from "./dom.js";
import { setUpHandIn } from "./handin.js";

/** @type {Record<string, string>} */
const headlines = { right: "Right.", wrong: "Not yet.", undecided: "No verdict.", unmarked: "Tried, not marked." };

/**
 * Has a button ask for an answer's mark.
 * @param {HTMLElement} element
 * @param {() => string} answerNow
 * @returns {() => void} takes the mark down
 */
function addCheck(element, answerNow) {
  const [button] = findAll("[data-check]", HTMLElement, element);
  if (!button) return () => {};
  const verdict = find(".mark", HTMLElement, element);
  let asking = new AbortController();

  /** @type {(outcome: string, reason: string) => void} */
  function say(outcome, reason) {
    element.dataset.outcome = outcome;
    button.ariaDisabled = String(outcome === "waiting"); // which, unlike disabled, keeps the focus
    setText(verdict.children[0], headlines[outcome] ?? "");
    setText(verdict.children[1], reason);
  }

  button.addEventListener("click", async () => {
    if (button.ariaDisabled === "true") return;
    if (answerNow() === "") return say("blank", button.dataset.ifBlank ?? "");
    asking = new AbortController();
    const { signal } = asking;
    say("waiting", "Checking…");
    try {
      const mark = await (await request("POST", button.dataset.check ?? "", answerNow(), signal)).json();
      if (!signal.aborted) say(mark.outcome, mark.reason);
    } catch (error) {
      if (!signal.aborted) say("undecided", /** @type {Error} */ (error).message);
    }
  });
  return () => {
    asking.abort();
    say("", "");
  };
}

/** @param {HTMLElement} element */
async function setUp(element) {
  const { ofLesson: lesson = "", exercise = "", wording = "", kind = "" } = element.dataset;
  const [restart, undo, reworded, unsaved] = ["[data-restart]", "[data-undo]", ".reworded", ".unsaved"].map((part) =>
    find(part, HTMLElement, element),
  );
  const setAside = ["set aside", lesson, exercise];
  /** What the controls have. */
  let shown = "";
  const dropMark = addCheck(element, () => shown);
  /** @type {(answer: string) => void} */
  const store = (answer) => saveAnswer({ lesson, exercise, wording, answer });
  const show = await answerFields[kind](element, (answer) => {
    shown = answer.trim() && answer;
    dropMark();
    store(shown);
  });

  function catchUp() {
    const kept = readAnswer(lesson, exercise);
    if (shown !== (kept?.answer ?? "")) {
      shown = kept?.answer ?? "";
      show(shown);
      dropMark();
    }
    const offered = kind !== "choice" || element.querySelector(":checked") !== null;
    reworded.hidden = !kept || kept.wording === wording;
    find("button", HTMLElement, reworded).hidden = !offered;
    unsaved.hidden = !kept || allSaved();
    restart.hidden = !kept || kind === "number";
    undo.hidden = !!kept || recall(...setAside) === "";
  }

  restart.addEventListener("click", () => {
    keep(setAside, shown);
    store("");
    undo.focus();
  });
  undo.addEventListener("click", () => {
    store(recall(...setAside));
    restart.focus();
  });
  find("button", HTMLElement, reworded).addEventListener("click", () => store(shown));
  onAnswersChange(catchUp);
  catchUp();
  // On a slow line, an answer may have been given before this script came.
  for (const control of findAll(":checked, [type=text], textarea", HTMLElement, element)) {
    const touched =
      control.matches(":checked") || Reflect.get(control, "value") !== Reflect.get(control, "defaultValue");
    if (touched && shown === "") control.dispatchEvent(new Event("input"));
  }
  // Answers that are folded away would look lost.
  if (shown !== "") element.closest("details")?.setAttribute("open", "");
}

for (const element of findAll("[data-exercise]", HTMLElement)) setUp(element);
for (const panel of findAll("#hand-in", HTMLElement)) setUpHandIn(panel);
