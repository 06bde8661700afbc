import { setUpCopy } from "./copying.js";
import { api, find, findAll, link, notify, setText } from "./dom.js";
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

const followCommand = setUpCopy(find("#copy", HTMLElement));
for (const button of findAll("[data-copy]", HTMLElement)) setUpCopy(button);
for (const origin of findAll("[data-origin]", HTMLElement)) setText(origin, location.origin);
for (const button of findAll("[data-end]", HTMLElement)) {
  button.addEventListener("click", () => {
    button.closest("li")?.focus(); // the button is about to go
    api("POST", button.dataset.end ?? "", {}).catch((error) => notify(error.message));
  });
}

follow(page, view, {
  /** @param {import("./transport.js").Status} status */
  onStatus(status) {
    transport.show(status);
    offerResults(status.finished && status.state !== "failed");
    offerLonger(status);
    followCommand();
  },
  onLost: (gone) => transport.say(gone ? "This run cannot be shown" : "Reconnecting"),
});
