import { find, link, setText } from "./dom.js";
import { setUpDownloads } from "./downloads.js";
import { follow } from "./live.js";
import { setUpLonger } from "./longer.js";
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
copy.addEventListener("click", () => {
  const command = find("#command-text", HTMLElement);
  getSelection()?.selectAllChildren(command);
  navigator.clipboard?.writeText(command.textContent ?? "").then(
    () => setText(copy, "Copied"),
    () => setText(copy, "Selected: press Ctrl-C"),
  );
});

follow(page, view, {
  /** @param {import("./transport.js").Status} status */
  onStatus(status) {
    transport.show(status);
    offerResults(status.finished && status.state !== "failed");
    offerLonger(status);
  },
  onLost: (gone) => transport.say(gone ? "This run cannot be shown" : "Reconnecting"),
});
