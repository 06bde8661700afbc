import { find, setText } from "./dom.js";

/**
 * Makes a button copy the text in its popover.
 * @param {HTMLElement} button
 * @returns {() => void} to be called when that text may have changed
 */
export function setUpCopy(button) {
  const popover = /** @type {HTMLElement} */ (button.closest("[popover]"));
  const text = () => find("pre", HTMLElement, popover);
  let copied = "";
  button.addEventListener("click", async () => {
    copied = text().textContent ?? "";
    getSelection()?.selectAllChildren(text());
    try {
      await navigator.clipboard.writeText(copied);
      setText(button, "Copied");
    } catch {
      setText(button, "Selected: press Ctrl-C"); // a page that is not served over HTTPS has no clipboard
    }
  });
  popover.addEventListener("toggle", () => setText(button, "Copy"));
  return () => {
    if (text().textContent !== copied) setText(button, "Copy");
  };
}
