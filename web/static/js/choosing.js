import { find, send, setText } from "./dom.js";

/**
 * Yields each line of an answer as it arrives.
 * @param {Response} response
 * @returns {AsyncGenerator<{share?: number, stage?: string, html?: string, error?: string}>}
 */
async function* linesOf(response) {
  if (!response.ok || !response.body) throw new Error("The choice of a model could not be started.");
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const lines = (rest + read.value).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) yield JSON.parse(line);
  }
}

/**
 * Has the server choose a table's model, and puts its reasons in the box's place. The server stops when the request does.
 * @param {HTMLElement} box
 */
export function chooseModel(box) {
  const bar = find("progress", HTMLProgressElement, box);
  const status = find("[role=status]", HTMLElement, box);
  const button = find("button", HTMLButtonElement, box);
  /** @type {AbortController | undefined} */
  let request;

  /** @param {AbortSignal} signal */
  async function listen(signal) {
    for await (const line of linesOf(await send(box.dataset.address ?? "", { signal }))) {
      if (line.error) throw new Error(line.error);
      if (line.html) {
        box.outerHTML = line.html;
        return;
      }
      bar.value = Math.max(bar.value, line.share ?? 0);
      setText(status, `Choosing a model: ${line.stage}`);
    }
    throw new Error("The work broke off before a model was chosen.");
  }

  function start() {
    request = new AbortController();
    const { signal } = request;
    Object.assign(bar, { hidden: false, value: 0 });
    setText(status, "Choosing a model");
    setText(button, "Cancel");
    listen(signal).catch((error) => {
      request = undefined;
      bar.hidden = true;
      setText(status, signal.aborted ? "No model has been chosen. Naming a kernel makes it quicker." : error.message);
      setText(button, "Choose one");
    });
  }

  button.addEventListener("click", () => (request ? request.abort() : start()));
  start();
}
