// The browser's storage, as JSON. Each program has a key of its own, so no tab rewrites a list that
// another has changed, and none is ever dropped to make room.

import { type Work, contents, readWork, record, text } from "./work";

const PROGRAM = "stilt.v2.program.";
const TAB = "stilt.v2.tab";
const OWNED = "stilt.v2.owned";
// Version 1 is read where it stands, since a storage that is full has no room for a copy.
const V1 = { current: "stilt.v1.current", earlier: "stilt.v1.earlier" };

/** A work, and what it has come from. */
export interface Draft {
  work: Work;
  /** Under which it is saved. It is empty if it is not. */
  id: string;
  /** The id of the example or the link that it began as. */
  origin: string;
}

export interface Saved extends Draft {
  /** Of its last edit, in milliseconds since 1970. It is 0 if that is not known. */
  time: number;
}

// Even naming a storage fails where the user has forbidden it.
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function load(storage: () => Storage, key: string): unknown {
  return attempt(() => JSON.parse(storage().getItem(key) ?? "null") as unknown) ?? null;
}

/** Gives whether the browser has allowed it. Null removes the key. */
function store(storage: () => Storage, key: string, value: unknown): boolean {
  const write = (): boolean => {
    if (value === null) storage().removeItem(key);
    else storage().setItem(key, JSON.stringify(value));
    return true;
  };
  return attempt(write) ?? false;
}

const shared = (): Storage => localStorage;
const own = (): Storage => sessionStorage;

function readDraft(value: unknown): Saved {
  const { work, id, origin, time } = record(value);
  return { work: readWork(work), id: text(id), origin: text(origin), time: typeof time === "number" ? time : 0 };
}

function ofVersion1(key: string): unknown[] {
  return [load(shared, key) ?? []].flat();
}

export function loadProgram(id: string): Saved | undefined {
  const stored = load(shared, PROGRAM + id);
  return stored === null ? undefined : { ...readDraft(stored), id };
}

/** The last to be edited comes first. */
export function loadPrograms(): Saved[] {
  const keys = attempt(() => Object.keys(localStorage))?.filter((key) => key.startsWith(PROGRAM)) ?? [];
  const saved = keys.flatMap((key) => loadProgram(key.slice(PROGRAM.length)) ?? []).sort((a, b) => b.time - a.time);
  const older = [V1.current, V1.earlier].flatMap(ofVersion1).map((work, index) => readDraft({ work, id: `v1.${index}` }));
  return [...saved, ...older];
}

export function saveProgram({ id, ...rest }: Saved): boolean {
  return store(shared, PROGRAM + id, rest);
}

/** Removes every copy of a work. */
export function removeProgram(work: Work): void {
  const isOther = (other: Work): boolean => contents(other) !== contents(work);
  loadPrograms().forEach((saved) => isOther(saved.work) || store(shared, PROGRAM + saved.id, null));
  for (const key of [V1.current, V1.earlier]) {
    const all = ofVersion1(key);
    const left = all.filter((other) => isOther(readWork(other)));
    if (left.length < all.length) store(shared, key, left.length > 0 ? left : null);
  }
}

/** What this tab showed before a reload. */
export function loadTab(): Draft | undefined {
  const [stored, older] = [load(own, TAB), load(own, V1.current)];
  return stored === null && older === null ? undefined : readDraft(stored ?? { work: older });
}

export function saveTab(draft: Draft): void {
  // What is left from before would pass for the latest.
  if (!store(own, TAB, draft)) store(own, TAB, null);
  store(own, V1.current, null);
}

/**
 * The ids of the programs that this tab alone may write. They are handed over only as the page is
 * left, so a reload keeps them, and a duplicate of the tab does not get them.
 */
export function ownedIds(): Set<string> {
  const owned = new Set([load(own, OWNED) ?? []].flat().map(text));
  store(own, OWNED, null);
  addEventListener("pagehide", () => store(own, OWNED, [...owned]));
  addEventListener("pageshow", () => store(own, OWNED, null));
  return owned;
}
