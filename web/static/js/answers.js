// A student's homework, as this browser keeps it. Each answer has its own key, so two tabs cannot lose each other's.
// A key is ["homework", 1, the site's root, …place] as JSON. That is a stored format, and 1 is its version.
import { link } from "./dom.js";

/**
 * @typedef {object} Answer as in the hand-in file
 * @property {string} lesson
 * @property {string} exercise
 * @property {string} wording the exercise's, when it was answered
 * @property {string} answer
 */

/** @type {(place: string[]) => string} */
const keyOf = (place) => JSON.stringify(["homework", 1, link("/"), ...place]);
const prefix = `${keyOf([]).slice(0, -1)},`;

/** What the storage has refused, because it is full. It lasts as long as the page. @type {Map<string, string>} */
const unsaved = new Map();

/** @returns {boolean} whether all that was written will outlast the page */
export const allSaved = () => unsaved.size === 0 && localStorage instanceof Storage; // see storage.js

/**
 * @param {string[]} place
 * @returns {string}
 */
export function recall(...place) {
  return unsaved.get(keyOf(place)) ?? localStorage.getItem(keyOf(place)) ?? "";
}

/**
 * @param {string[]} place
 * @param {string} text which removes it if empty
 */
export function keep(place, text) {
  const key = keyOf(place);
  try {
    if (text) localStorage.setItem(key, text);
    else localStorage.removeItem(key);
    unsaved.delete(key);
  } catch {
    unsaved.set(key, text);
  }
  dispatchEvent(new Event("answers"));
}

/** @returns {string[][]} */
function places() {
  const keys = new Set([...unsaved.keys(), ...Object.keys(localStorage)]);
  return [...keys].sort().flatMap((key) => (key.startsWith(prefix) ? [JSON.parse(key).slice(3)] : []));
}

/** Leaves nothing for the next user of a shared computer. */
export function forgetAll() {
  for (const place of places()) keep(place, "");
}

/**
 * @param {string} lesson
 * @param {string} exercise
 * @returns {Answer | undefined}
 */
export function readAnswer(lesson, exercise) {
  try {
    const { wording, answer } = JSON.parse(recall("answer", lesson, exercise));
    return typeof wording === "string" && typeof answer === "string"
      ? { lesson, exercise, wording, answer }
      : undefined;
  } catch {
    return undefined;
  }
}

/** @param {Answer} answer which removes it if blank */
export function saveAnswer({ lesson, exercise, wording, answer }) {
  keep(["answer", lesson, exercise], answer.trim() && JSON.stringify({ wording, answer }));
}

/** @returns {Answer[]} those of every lesson */
export function listAnswers() {
  return places().flatMap(([kind, lesson, exercise]) => (kind === "answer" && readAnswer(lesson, exercise)) || []);
}

/** @param {() => void} listener hears of this tab's changes, and of other tabs' */
export function onAnswersChange(listener) {
  addEventListener("answers", listener);
  addEventListener("storage", ({ key }) => (key?.startsWith(prefix) ?? true) && listener());
}
