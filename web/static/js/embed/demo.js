// A lesson's picture, a sampler's, or the challenge's curve, alone.
import { startDemo } from "../demo.js";
import { find } from "../dom.js";
import { View } from "../view.js";

startDemo(find("[data-demo]", HTMLElement), new View());
