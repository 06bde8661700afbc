// The file that a student hands in. internal/teach/homework reads it too, and files of every version must go on opening.

/** @import {Answer} from "./answers.js" */
/** @typedef {{name: string, student_id: string, answers: Answer[]}} HandIn */

const [format, version, mostBytes] = ["gradlab-homework", 1, 1 << 20];

/**
 * Throws if it is too large to be marked.
 * @param {HandIn} handIn
 * @returns {Blob}
 */
export function writeHandIn({ name, student_id, answers }) {
  const content = { format, version, name, student_id, saved: new Date().toISOString(), answers };
  const file = new Blob([JSON.stringify(content, null, 1), "\n"], { type: "application/json" });
  if (file.size > mostBytes) throw new Error("Your answers come to over 1 MiB. Shorten the longest one.");
  return file;
}

/**
 * Throws what is wrong with it.
 * @param {File} file
 * @returns {Promise<HandIn>}
 */
export async function readHandIn(file) {
  const text = file.size > mostBytes ? "" : await file.text();
  if (!text.includes(format)) throw new Error(`${file.name} is not a file of answers from gradlab.`);
  const damaged = new Error(`${file.name} is damaged: it is cut short, or has been edited.`);
  let content;
  try {
    content = JSON.parse(text);
  } catch {
    throw damaged;
  }
  if (content.version > version) throw new Error(`${file.name} is from a later gradlab than this one.`);
  const { name = "", student_id = "", answers } = content;
  if (content.format !== format || !(content.version >= 1) || !Array.isArray(answers)) throw damaged;
  const texts = [name, student_id, ...answers.flatMap((a) => [a?.lesson, a?.exercise, a?.wording, a?.answer])];
  if (texts.some((value) => typeof value !== "string")) throw damaged;
  return { name, student_id, answers };
}
