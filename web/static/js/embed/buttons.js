// The Embed buttons. Their dialog comes only when it is asked for, so that it does not delay the first picture.
import { notify } from "../dom.js";

addEventListener("click", async ({ target }) => {
  const button = target instanceof Element && target.closest("[data-embed]");
  if (!(button instanceof HTMLElement)) return;
  const dialog = await import("./dialog.js").catch(() => notify("The server cannot be reached."));
  dialog?.open(button);
});
