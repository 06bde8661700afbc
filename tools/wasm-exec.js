#!/usr/bin/env node
// Runs a Go program that was built for a browser, with its vector kernels linked as a page links them:
//
//   GOOS=js GOARCH=wasm go test -exec "$PWD/tools/wasm-exec.js" ./internal/linalg

import { execFileSync } from "node:child_process";
import { webcrypto } from "node:crypto";
import fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";

// Go's runtime finds these among the globals. Node's own fetch reads no files.
Object.assign(globalThis, { fs, path, fetch: async (address) => new Response(fs.readFileSync(address)) });
globalThis.crypto ??= webcrypto;

const root = execFileSync("go", ["env", "GOROOT"], { encoding: "utf8" }).trim();
await import(pathToFileURL(path.join(root, "lib/wasm/wasm_exec.js")));
const { instantiate } = await import("../web/static/js/site/kernels.js");

const go = new Go();
go.argv = process.argv.slice(2);
// The arguments and the environment must fit in 8 KiB together.
const passed = Object.entries(process.env).filter(([name]) => /^(GO|GRADLAB_|HOME$|PWD$)/.test(name));
go.env = { TMPDIR: tmpdir(), ...Object.fromEntries(passed) };
go.exit = process.exit;

// Node ends when nothing is pending. If the program has not, it is deadlocked, and this has it say so and fail.
process.on("beforeExit", () => {
  go._pendingEvent = { id: 0 };
  go._resume();
});
await go.run(await instantiate(await WebAssembly.compile(fs.readFileSync(go.argv[0])), go.importObject));
