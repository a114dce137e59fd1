// What the page and a worker say to each other. `engine/src` has the other side of the tasks.

import type { Work } from "./work";

export type Task =
  | { kind: "check"; file: number }
  | { kind: "hover" | "complete"; file: number; at: number }
  | { kind: "run" | "step" | "derive" | "verify" };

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

export type Ran = { end: "refused" | "failed"; message: string } | { end: "exited"; status: number } | { end: "flooded" };

export interface Shown {
  page: string;
  latex: string;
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

export type Report = { printed: Printed[] } | { answer: unknown } | { crash: string };

/** How many bytes a run may print. */
export const MAX_OUTPUT = 250_000;
