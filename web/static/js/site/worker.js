// A page's own worker. It runs the program that it is named after.
import { start } from "./program.js";

start(self.name, self);
