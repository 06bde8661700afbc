// The panel from which a student downloads their answers to all lessons, or loads them from another device.
import { allSaved, forgetAll, keep, listAnswers, onAnswersChange, readAnswer, recall, saveAnswer } from "./answers.js";
import { find, findAll, save, setText } from "./dom.js";
import { readHandIn, writeHandIn } from "./handinfile.js";

/** @import {HandIn} from "./handinfile.js" */

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** @returns {HandIn} */
const handInNow = () => ({ name: recall("name"), student_id: recall("student_id"), answers: listAnswers() });

/**
 * Shows which exercises of a lesson are blank. Another lesson is listed only once it has an answer.
 * @param {HTMLElement} line
 * @returns {number} how many are answered
 */
function showProgress(line) {
  const links = findAll("a[data-for]", HTMLAnchorElement, line);
  for (const link of links) link.hidden = !!readAnswer(line.dataset.answersOf ?? "", link.dataset.for ?? "");
  const answered = links.filter((link) => link.hidden).length;
  line.hidden = answered === 0 && line.ariaCurrent !== "true";
  setText(find(".count", HTMLElement, line), `${answered} of ${links.length} answered.`);
  find(".blank", HTMLElement, line).hidden = answered === links.length;
  return answered;
}

/**
 * Asks first if anything would be lost, or if it is somebody else's.
 * @param {HandIn} loaded
 * @returns {boolean}
 */
function agreesToLoad({ name, answers }) {
  const here = handInNow();
  const differing = answers.filter((a) => (readAnswer(a.lesson, a.exercise)?.answer ?? a.answer) !== a.answer);
  const warnings = [
    here.name && here.name !== name && `The file has the name “${name}”, and this browser has “${here.name}”.`,
    differing.length > 0 && `It would replace ${counted(differing.length, "answer")} in this browser.`,
  ].filter(Boolean);
  return warnings.length === 0 || confirm(`${warnings.join(" ")} Load it?`);
}

/** @param {HTMLElement} panel */
export function setUpHandIn(panel) {
  const who = findAll("input[type=text]", HTMLInputElement, panel);
  const [chooser, status] = [find("[type=file]", HTMLInputElement, panel), find("[role=status]", HTMLElement, panel)];

  /** @type {(text: string, warns?: boolean) => void} */
  function say(text, warns = false) {
    status.classList.toggle("warn", warns);
    setText(status, text);
  }

  function catchUp() {
    const now = handInNow();
    for (const field of who) if (field.value !== recall(field.name)) field.value = recall(field.name);
    const listed = findAll("[data-answers-of]", HTMLElement, panel).reduce((sum, line) => sum + showProgress(line), 0);
    const strays = now.answers.length - listed;
    const gone = `Your file also keeps ${counted(strays, "answer")} that no exercise here takes.`;
    setText(find(".strays", HTMLElement, panel), strays > 0 ? gone : "");
    const downloaded = recall("downloaded");
    if (downloaded === "") say("");
    else if (downloaded === JSON.stringify(now))
      say("The file that you last downloaded has all this. Hand it in as your teacher asks.");
    else say("You have made changes since your last download. Download the file again.", true);
  }

  function download() {
    const now = handInNow();
    if (now.answers.length === 0) throw new Error("There is nothing to hand in yet. Answer an exercise first.");
    if (now.name.trim() === "") {
      who[0].focus();
      throw new Error("Give your name first.");
    }
    const words = now.name.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
    save(writeHandIn(now), `${["homework", ...words].join("-").slice(0, 60)}.json`);
    keep(["downloaded"], JSON.stringify(now));
  }

  async function load() {
    const [file] = chooser.files ?? [];
    if (!file) return;
    const loaded = await readHandIn(file).finally(() => {
      chooser.value = ""; // or the same file could not be chosen again
    });
    if (!agreesToLoad(loaded)) return say("Nothing was loaded.");
    keep(["name"], loaded.name);
    keep(["student_id"], loaded.student_id);
    for (const answer of loaded.answers) saveAnswer(answer);
    say(`Loaded ${counted(loaded.answers.length, "answer")} from ${file.name}.`);
  }

  /** @type {(action: () => void | Promise<void>) => (event: Event) => Promise<void>} */
  const once = (action) => async (event) => {
    try {
      if (!(event instanceof MouseEvent && event.detail > 1)) await action();
    } catch (error) {
      say(/** @type {Error} */ (error).message, true);
    }
  };

  function clear() {
    if (confirm("Remove your name and your answers to every lesson from this browser? That cannot be undone."))
      forgetAll();
  }

  for (const field of who) field.addEventListener("input", () => keep([field.name], field.value));
  find("[data-download]", HTMLElement, panel).addEventListener("click", once(download));
  find("[data-load]", HTMLElement, panel).addEventListener(
    "click",
    once(() => chooser.click()),
  );
  find("[data-clear]", HTMLElement, panel).addEventListener("click", once(clear));
  chooser.addEventListener("change", once(load));
  addEventListener("beforeunload", (event) => {
    const now = handInNow();
    if (!allSaved() && now.answers.length > 0 && recall("downloaded") !== JSON.stringify(now)) event.preventDefault();
  });
  onAnswersChange(catchUp);
  catchUp();
}
