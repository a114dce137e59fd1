// A program and its settings: all that a link holds, and all that survives a reload.

/** The values of each setting. The first is the default. */
export const SETTINGS = {
  language: ["stilt", "ml", "mml"],
  typing: ["polymorphic", "simple", "untyped"],
  overflow: ["stop", "wrap"],
  strategy: ["value", "name", "normal", "applicative"],
  detail: ["all", "names", "calls"],
  rules: ["auto", "typing", "constraints", "big-step", "env", "small-step"],
  practice: ["steps", "typing", "constraints", "big-step", "env", "small-step"],
  size: ["small", "medium", "large"],
  view: ["run", "step", "derive", "verify", "practice"],
} as const;

export type Settings = { -readonly [Name in keyof typeof SETTINGS]: (typeof SETTINGS)[Name][number] };

export interface File {
  name: string;
  text: string;
}

/** A term of a trace, or a judgement of a tree. */
export interface Line {
  depth: number;
  text: string;
  rule: string;
}

export interface Work extends Settings {
  /** The first is the main one. */
  files: File[];
  input: string;
  /** How far the exercise in the main file has been practised. */
  answer: Line[];
}

export interface Example {
  group: string;
  title: string;
  work: Partial<Work>;
}

export const MAX_FILES = 50;

export function record(value: unknown): Record<string, unknown> {
  return typeof value === "object" && value !== null ? { ...value } : {};
}

export function text(value: unknown): string {
  return typeof value === "string" ? value.replace(/\r\n?/g, "\n") : "";
}

function line(value: unknown): Line {
  const { depth, ...rest } = record(value);
  return { depth: typeof depth === "number" ? depth >>> 0 : 0, text: text(rest.text), rule: text(rest.rule) };
}

/** The settings that go with a language, until the user changes them. */
export function usualFor(language: Settings["language"]): Partial<Settings> {
  return { language, overflow: language === "ml" ? "wrap" : "stop" };
}

/** Takes whatever a link or the storage holds. What is missing or unknown gets its default. */
export function readWork(value: unknown): Work {
  const given = record(value);
  // In the format, this one value stands for three settings.
  if (given.language === "ocaml") Object.assign(given, usualFor("ml"), { typing: "polymorphic" });
  const settings = Object.entries(SETTINGS).map(([name, values]) => [name, values.find((it) => it === given[name]) ?? values[0]]);
  const listed: unknown[] = Array.isArray(given.files) && given.files.length > 0 ? given.files : [{}];
  const files = listed.slice(0, MAX_FILES).map(record).map((it) => ({ name: text(it.name), text: text(it.text) }));
  const answer = Array.isArray(given.answer) ? given.answer.map(line) : [];
  const work = { ...(Object.fromEntries(settings) as Settings), files, input: text(given.input), answer };
  // The ending of a name chooses how the file is read.
  return { ...work, files: files.map((file, index) => (index === 0 ? { ...file, name: `main.${work.language}` } : file)) };
}

/** All that somebody has written in a work, as one string. */
export function contents({ files, input, answer }: Work): string {
  return JSON.stringify([files.map((file, index) => [index > 0 && file.name, file.text]), input, answer]);
}
