// Makes the WebAssembly build of MiniZinc behave like `minizinc` on a command line:
//   node host.cjs RUNTIME_FOLDER ARGUMENT...
// The build is written for a web worker, so this file stands in for the browser.
"use strict";

const fs = require("node:fs");
const path = require("node:path");

const [folder, ...args] = process.argv.slice(2);
const STDOUT = 1;
const STDERR = 2;

// A solver never yields to the event loop, so anything buffered would be lost when it is stopped.
function write(descriptor, text) {
  let rest = Buffer.from(text ?? "");
  while (rest.length > 0) {
    try {
      rest = rest.subarray(fs.writeSync(descriptor, rest));
    } catch (error) {
      if (error.code !== "EAGAIN") throw error;
    }
  }
}

function request() {
  const files = {};
  const inner = args.filter((arg) => arg !== "--json-stream").map((arg) => {
    if (!/\.(mzn|dzn)$/.test(arg)) return arg;
    files[path.basename(arg)] = fs.readFileSync(arg, "utf8");
    return path.basename(arg);
  });
  return { jsonStream: args.includes("--json-stream"), files, args: inner };
}

let deliver;
let asked = false;

globalThis.require = require;
globalThis.addEventListener = (_, listener) => {
  deliver = (data) => listener({ data });
};
globalThis.postMessage = (message) => {
  switch (message.type) {
    case "ready": // said again after every run
      if (!asked) deliver(request());
      asked = true;
      break;
    case "stdout":
      write(STDOUT, message.value);
      break;
    case "stderr":
      write(STDERR, message.value);
      break;
    case "exit":
      write(STDOUT, message.stdout);
      write(STDERR, message.stderr ?? message.message);
      process.exit(message.code === 0 ? 0 : 1);
    default:
      write(STDOUT, JSON.stringify(message) + "\n");
  }
};

process.exitCode = 1; // unless the runtime lives to report its own
require(path.resolve(folder, "minizinc-worker.js"));
deliver({
  wasmURL: path.resolve(folder, "minizinc.wasm"),
  dataURL: path.resolve(folder, "minizinc.data"),
});
