import { findAll } from "./dom.js";
import { follow } from "./live.js";
import { View } from "./view.js";

const view = new View();
for (const block of findAll("[data-socket]", HTMLElement)) follow(block, view);
