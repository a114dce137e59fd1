// Builds the playground into `dist`: a page, a style sheet and one script, which holds the engine,
// the worker and the examples. Nothing is fetched later, so it also works from a `file:` address.

import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { type BuildOptions, buildSync } from "esbuild";
import { buildEngine } from "./engine";
import { examples } from "./examples";

const common = { bundle: true, minify: true, format: "iife", target: "es2022" } satisfies BuildOptions;

function workerSource(): string {
  const built = buildSync({ ...common, entryPoints: ["src/worker.ts"], write: false, logOverride: { "empty-import-meta": "silent" } });
  return built.outputFiles.map((file) => file.text).join("");
}

/** The page allows one inline script: that of the stepping page, which it shows in a frame. */
function page(): string {
  const script = "\n" + readFileSync("../compiler/semantics/src/render/steps.js", "utf8");
  const hash = createHash("sha256").update(script).digest("base64");
  return readFileSync("src/index.html", "utf8").replace("STEPS_HASH", `sha256-${hash}`);
}

/** The licences of the packages that the script holds, which ask to go with it. */
function licences(inputs: string[]): string {
  const folders = new Set(inputs.flatMap((input) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const licence = (folder: string): string[] =>
    readdirSync(folder)
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => `${folder.replace("node_modules/", "")}\n\n${readFileSync(`${folder}/${name}`, "utf8")}`);
  return [...folders].flatMap(licence).join("\n\n");
}

const engine = gzipSync(readFileSync(buildEngine()), { level: 9 }).toString("base64");
rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
const { metafile } = buildSync({
  ...common,
  entryPoints: ["src/main.ts"],
  outfile: "dist/playground.js",
  metafile: true,
  define: {
    ENGINE: JSON.stringify(engine),
    WORKER: JSON.stringify(workerSource()),
    EXAMPLES: JSON.stringify(examples()),
  },
});
writeFileSync("dist/index.html", page());
copyFileSync("src/playground.css", "dist/playground.css");
writeFileSync("dist/licences.txt", licences(Object.keys(metafile.inputs)));
console.log("The playground is in web/dist. Open its index.html, or copy the folder to any host.");
