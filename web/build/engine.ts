// Compiles the library to WebAssembly, with its bindings.

import { execFileSync } from "node:child_process";

const TARGET = "wasm32-unknown-unknown";
const STACK_SIZE = 32 << 20;
const MAX_MEMORY = 1 << 30;

/** Gives the path of the module. */
export function buildEngine(): string {
  const common = ["--locked", "--target-dir", "target"];
  const linking = [`-zstack-size=${STACK_SIZE}`, `--max-memory=${MAX_MEMORY}`].map((it) => `-Clink-arg=${it}`);
  const build = ["rustc", ...common, "--release", "--target", TARGET, "-p", "stilt-web", "--", ...linking];
  execFileSync("cargo", build, { stdio: "inherit" });
  const module = `target/${TARGET}/release/stilt_web.wasm`;
  execFileSync("cargo", ["run", ...common, "-p", "stilt-bind", "--", module, "generated"], { stdio: "inherit" });
  return "generated/engine_bg.wasm";
}
