import { find, link, setText } from "./dom.js";
import { setUpDownloads } from "./downloads.js";
import { follow } from "./live.js";
import { setUpLonger } from "./longer.js";
import "./sources.js";
import { Transport } from "./transport.js";
import { View } from "./view.js";

const page = find("[data-run]", HTMLElement);
const path = link(`/api/runs/${page.dataset.run}`);
const transport = new Transport(path);
const view = new View();
const offerResults = setUpDownloads();
const offerLonger = setUpLonger(path);

find("#unzoom", HTMLElement).addEventListener("click", () => view.set({ from: "", to: "" }));

const copy = find("#copy", HTMLButtonElement);
const command = () => find("#command-text", HTMLElement);
let copied = "";
copy.addEventListener("click", async () => {
  copied = command().textContent ?? "";
  getSelection()?.selectAllChildren(command());
  try {
    await navigator.clipboard.writeText(copied);
    setText(copy, "Copied");
  } catch {
    setText(copy, "Selected: press Ctrl-C"); // a page that is not served over HTTPS has no clipboard
  }
});
find("#command", HTMLElement).addEventListener("toggle", () => setText(copy, "Copy"));

follow(page, view, {
  /** @param {import("./transport.js").Status} status */
  onStatus(status) {
    transport.show(status);
    offerResults(status.finished && status.state !== "failed");
    offerLonger(status);
    if (command().textContent !== copied) setText(copy, "Copy");
  },
  onLost: (gone) => transport.say(gone ? "This run cannot be shown" : "Reconnecting"),
});
