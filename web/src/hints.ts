// The engine's messages name the command's flags. Here they name the page's controls, and offer a button.

import type { Settings } from "./work";

export interface Offer {
  label: string;
  settings: Partial<Settings>;
}

const DERIVE: Offer = { label: "Derive", settings: { view: "derive" } };
const STEP: Offer = { label: "Step", settings: { view: "step" } };
const UNTYPED: Offer = { label: "Set Types to Untyped", settings: { typing: "untyped" } };
const POLYMORPHIC: Offer = { label: "Set Types to Polymorphic", settings: { typing: "polymorphic" } };
const NAMES: Offer = { label: "Show functions by name", settings: { detail: "names" } };

/** The engine's words, the page's, and what would follow the advice. */
export const HINTS: [phrase: string, wording: string, offer?: Offer][] = [
  ["pass --overflow=wrap to", "set Overflow to Wrap to", { label: "Set Overflow to Wrap", settings: { overflow: "wrap" } }],
  ["--limit N stops earlier, and `stilt interp` has no", "Run has no", { label: "Run", settings: { view: "run" } }],
  ["--limit N allows more", "the playground goes no further"],
  ["--limit N goes on for N steps", "the playground goes no further"],
  ["--strategy normal takes", "the strategy Normal order takes", { label: "Use normal order", settings: { strategy: "normal" } }],
  ["--names and --calls make", "the Show menu can make", NAMES],
  ["as only --names does", "as only “Functions by name” in the Show menu does", NAMES],
  ["which needs --eta", "which the playground does not take"],
  ["in a `.mml` file, or with `--syntax mml`", "with Language set to MML", { label: "Set Language to MML", settings: { language: "mml" } }],
  ["`stilt check` and `stilt derive` take it", "Derive takes it", DERIVE],
  ["`stilt derive` takes", "Derive takes", DERIVE],
  ["`stilt step` shows", "Step shows", STEP],
  ["hint: Step takes a free variable", "hint: Step takes a free variable", STEP],
  [", or enter it in `stilt repl --ocaml`", ""],
  ["with `--stlc`,", "with Types set to Simple,", POLYMORPHIC],
  ["`--stlc` makes", "Simple, in the Types menu, makes", POLYMORPHIC],
  ["`interp`, `step` and `derive` have `--untyped`", "with Types set to Untyped it can be evaluated", UNTYPED],
  ["hint: with Types set to Untyped", "hint: with Types set to Untyped", UNTYPED],
  ["--untyped has no typing rules", "with Types set to Untyped there are no typing rules", POLYMORPHIC],
  ["supported with `--untyped`", "supported with Types set to Untyped"],
  ["leave out `--untyped`", "set Types to Polymorphic", POLYMORPHIC],
];

/** A line of the user's own, as a message quotes it. */
const QUOTED = /^ *\d+ │/;

export function reword(message: string): string {
  const line = (text: string): string => HINTS.reduce((text, [phrase, wording]) => text.replaceAll(phrase, wording), text);
  return message.split("\n").map((text) => (QUOTED.test(text) ? text : line(text))).join("\n");
}

export function offers(message: string): Offer[] {
  const own = message.split("\n").filter((text) => !QUOTED.test(text)).join("\n");
  return [...new Set(HINTS.flatMap(([phrase, , offer]) => (offer && own.includes(phrase) ? offer : [])))];
}
