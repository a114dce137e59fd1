// The programs that can be opened: the examples and the user's own. It decides what is saved, and where.

import { type Draft, type Saved, loadProgram, loadPrograms, ownedIds, saveProgram } from "./storage";
import { type Work, contents, readWork } from "./work";

export interface Entry extends Draft {
  group: string;
  title: string;
}

const TITLE_LENGTH = 40;

export const examples: Entry[] = EXAMPLES.map(({ group, title, work }) => {
  const id = `example:${title}`;
  return { group, title, id, origin: id, work: readWork(work) };
});

const unedited = new Set([readWork({}), ...examples.map((it) => it.work)].map(contents));
const owned = ownedIds();
const clock = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "medium" });

/** Whether it is more than an example or a blank page. */
export function isOwn(work: Work): boolean {
  return !unedited.has(contents(work));
}

function lines({ files, input }: Work): string[] {
  return [...files.map((file) => file.text), input].flatMap((text) => text.split("\n")).map((line) => line.trim()).filter(Boolean);
}

/** An example that is still recognisable is told from its other edits by the first line that is new. */
function title({ work, origin, time }: Saved): string {
  const example = examples.find((it) => it.id === origin);
  const [own, given] = [lines(work), new Set(example ? lines(example.work) : [])];
  const line = own.find((it) => !given.has(it))?.slice(0, TITLE_LENGTH);
  const isRecognisable = 2 * own.filter((it) => given.has(it)).length >= own.length;
  const name = [isRecognisable && example?.title, line, work.view === "practice" && work.answer.length > 0 && "practised"].filter(Boolean).join(": ");
  const date = new Date(time);
  return [name || "(empty)", time > 0 && !isNaN(date.getTime()) && clock.format(date)].filter(Boolean).join(" · ");
}

/** The last to be edited comes first, and a text that is saved twice comes once. */
export function ownPrograms(): Entry[] {
  const seen = new Set(unedited);
  const isNew = ({ work }: Saved): boolean => seen.size < seen.add(contents(work)).size;
  return loadPrograms().filter(isNew).map((saved) => ({ ...saved, group: "Your programs", title: title(saved) }));
}

/** As it was before any edit. */
export function originOf({ origin }: Draft): Draft | undefined {
  return examples.find((it) => it.id === origin) ?? loadProgram(origin);
}

function newId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join("-");
}

/**
 * Saves a draft that has been edited, and gives it with its id, which is empty if the browser has
 * refused. What another tab or another visit has saved is copied first, and so stays as it was.
 */
export function saveEdit(draft: Draft): Draft {
  const id = owned.has(draft.id) ? draft.id : newId();
  const isSaved = saveProgram({ ...draft, id, time: Date.now() });
  if (isSaved) owned.add(id);
  return { ...draft, id: isSaved ? id : "" };
}

/** Saves new settings, unless another tab has changed the text meanwhile. */
export function saveSettings({ id, work }: Draft): void {
  const saved = loadProgram(id);
  if (saved && contents(saved.work) === contents(work)) saveProgram({ ...saved, work });
}

/** Saves a work that has come from elsewhere. No tab owns it, so Reset can always bring it back. */
export function saveArrival(work: Work): Draft {
  const same = loadPrograms().find((it) => it.id === it.origin && contents(it.work) === contents(work));
  const id = same?.id ?? newId();
  return saveProgram({ work, id, origin: id, time: Date.now() }) ? { work, id, origin: id } : { work, id: "", origin: "" };
}
