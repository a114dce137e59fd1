// What the page and a worker say to each other. `engine/src` has the other side of the tasks.

import type { Line, Work } from "./work";

export type Task =
  | { kind: "check"; file: number }
  | { kind: "hover" | "complete"; file: number; at: number }
  | { kind: "run" | "step" | "derive" | "verify" }
  | { kind: "practice"; chosen: Move }
  | { kind: "generate"; seed: number };

export type Move =
  | { kind: "look" | "undo" }
  | { kind: "redex"; index: number }
  | { kind: "term"; text: string }
  | { kind: "rule"; rule: string }
  | { kind: "premises"; rule: string; texts: string[] };

export type Next =
  | { kind: "step"; parts: [before: string, part: string, after: string][] }
  | { kind: "rule"; goal: string; rules: string[] }
  | { kind: "premises"; goal: string; rule: string; count: number; start: string }
  | { kind: "done"; reason: string };

export interface Position {
  lines: Line[];
  answer: string;
  figure: string | null;
  fault: string | null;
  next: Next;
  hints: string[];
}

export interface Span {
  file: number;
  from: number;
  to: number;
  text: string;
}

export interface Problem {
  isWarning: boolean;
  title: string;
  labels: [Span, ...Span[]];
  hints: string[];
  fixes: Span[];
}

export type Ran =
  | { end: "refused" | "failed"; message: string }
  | { end: "other"; view: Work["view"] }
  | { end: "exited"; status: number }
  | { end: "flooded" };

export interface Shown {
  page: string;
  latex: string;
  text: string;
  message: string;
}

export interface Answers {
  check: Problem[];
  hover: Span | null;
  complete: { from: number; options: { label: string; detail: string }[] };
  run: Ran;
  step: Shown;
  derive: Shown;
  verify: { verdict: "right" | "wrong" | "unreadable"; message: string };
  practice: Position | { refusal: string };
  generate: string | null;
}

export interface Request {
  module: WebAssembly.Module;
  work: Work;
  task: Task;
}

export interface Printed {
  isError: boolean;
  text: string;
}

export type Report = { printed: Printed } | { answer: unknown } | { crash: string };

/** How many bytes a run may print. */
export const MAX_OUTPUT = 250_000;
