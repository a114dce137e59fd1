// The menu of examples: the programs in `examples`, and some exercises.

import { existsSync, readFileSync, readdirSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { type Example, type File, type Work, usualFor } from "../src/work";

const FOLDER = "../examples";

const EXERCISES: [title: string, text: string, settings: Partial<Work>][] = [
  ["Steps of a call", "let twice = λf. λx. f (f x) in\ntwice (λn. n * n) (1 + 2)\n", { view: "step" }],
  ["Call by name", "(λx. λy. y + y) (10 * 10) (2 * 3)\n", { view: "step", strategy: "name" }],
  [
    "A normal form",
    "(* The successor of one, in Church numerals. *)\n(λn. λf. λx. f (n f x)) (λf. λx. f x)\n",
    { view: "step", typing: "untyped", strategy: "normal" },
  ],
  ["A typing derivation", "(λx. x < 0) 3\n", { view: "derive" }],
  ["Inference by constraints", "λf. λx. f (f x)\n", { view: "derive", rules: "constraints" }],
  ["A judgement to check", "x = 2 ⊢ let y = x + 5 in x * y → 14\n", { view: "derive" }],
  ["A trace to mend", "   (λx. x + x) (1 + 2)\n~> (1 + 2) + (1 + 2)\n~> 3 + (1 + 2)\n~> 3 + 3\n~> 6\n", { view: "verify" }],
  ["Steps to practise", "(λx. x * x) (1 + 2) - 4\n", { view: "practice" }],
  ["A tree to practise", "⊢ (λx. x + 1) 2 : int\n", { view: "practice", practice: "typing" }],
];

function file(path: string): File {
  return { name: basename(path), text: readFileSync(path, "utf8") };
}

/** The path of each program's main file, by its title. A folder with a `main.ml` is one program. */
export function programs(): Map<string, string> {
  const entries = readdirSync(FOLDER).sort().flatMap((name): [string, string][] => {
    const path = [join(FOLDER, name, "main.ml"), join(FOLDER, name)].find((it) => /\.(ml|stilt)$/.test(it) && existsSync(it));
    const title = basename(name, extname(name)).replaceAll("_", " ").replace(/^./, (first) => first.toUpperCase());
    return path === undefined ? [] : [[title, path]];
  });
  return new Map(entries);
}

function program([title, path]: [string, string]): Example {
  const folder = join(path, "..");
  const others = basename(path) === "main.ml" ? readdirSync(folder).sort().filter((name) => /(?<!^main)\.mli?$/.test(name)) : [];
  const input = path.replace(/\.\w+$/, ".in");
  const work: Partial<Work> = {
    files: [path, ...others.map((name) => join(folder, name))].map(file),
    ...usualFor(extname(path) === ".ml" ? "ml" : "stilt"),
    input: existsSync(input) ? readFileSync(input, "utf8") : "",
  };
  return { group: "Programs", title, work };
}

export function examples(): Example[] {
  const exercises = EXERCISES.map(([title, text, settings]): Example => ({
    group: "Exercises",
    title,
    work: { ...settings, files: [{ name: "main.stilt", text }] },
  }));
  return [...exercises, ...[...programs()].map(program)];
}
