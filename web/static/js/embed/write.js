// One of /write's pictures alone, for the script in its address.
import { findAll } from "../dom.js";
import { Duel } from "../duel.js";
import { Steps } from "../steps.js";
import { View } from "../view.js";

const view = new View();
const [{ dataset }] = findAll("[data-script]", HTMLElement);
const [source, label] = [dataset.script ?? "", dataset.label ?? ""];

if (document.querySelector("#steps")) new Steps(view, () => {}).show(source);
if (document.querySelector("#duel")) new Duel(view).enter({ source, label });
