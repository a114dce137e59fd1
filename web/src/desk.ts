// The work that is open. It is saved as it changes, and its replacement by another can be undone.

import { announce } from "./dom";
import { Editor, type Snapshot } from "./editor";
import { examples, isOwn, ownPrograms, saveArrival, saveEdit, saveSettings } from "./programs";
import { type Draft, loadTab, saveTab } from "./storage";
import { type Work, contents, readWork } from "./work";

interface Moment {
  draft: Draft;
  editor: Snapshot;
}

function isKept(work: Work): boolean {
  return !isOwn(work) || ownPrograms().some((it) => contents(it.work) === contents(work));
}

function firstDraft(): Draft {
  const [tab, first] = [loadTab(), examples.find((it) => it.title === "Insertion sort")];
  if (tab) return isKept(tab.work) ? tab : saveArrival(tab.work);
  return ownPrograms()[0] ?? first ?? { work: readWork({}), id: "", origin: "" };
}

export class Desk {
  draft = firstDraft();
  readonly editor = new Editor(this);
  onChange = (): void => undefined;
  onOpen: (focus: boolean) => void = () => undefined;
  /** The browser has refused to save the last edit. */
  private isUnsaved = false;
  private readonly before: Moment[] = [];
  private readonly after: Moment[] = [];

  constructor() {
    addEventListener("beforeunload", (event) => this.isUnsaved && event.preventDefault());
    addEventListener("keydown", (event) => this.travel(event), { capture: true });
  }

  get work(): Work {
    return this.draft.work;
  }

  change(part: Partial<Work>): void {
    const work = readWork({ ...this.work, ...part });
    const isEdit = contents(work) !== contents(this.work);
    this.draft = { ...this.draft, work };
    if (isEdit) this.save();
    else saveSettings(this.draft);
    saveTab(this.draft);
    this.onChange();
  }

  /**
   * Gives whether the user has let it replace the work. An `edited` one is saved as a new program.
   * With `focus`, the keyboard goes on in its exercise.
   */
  open({ work, id, origin }: Draft, { edited = false, focus = false } = {}): boolean {
    if (this.isUnsaved && isOwn(this.work) && !confirm("This browser cannot keep your program. Replace it anyway?")) return false;
    this.before.push(this.moment());
    this.after.length = 0;
    this.show({ work, id, origin }, undefined, focus);
    if (edited) this.save();
    saveTab(this.draft);
    return true;
  }

  private save(): void {
    this.draft = saveEdit(this.draft);
    this.isUnsaved = this.draft.id === "";
    this.after.length = 0;
    if (this.isUnsaved) announce("This browser is not keeping your program: its storage is full or switched off. Copy a link to save it.");
  }

  private moment(): Moment {
    return { draft: this.draft, editor: this.editor.snapshot() };
  }

  show(draft: Draft, editor?: Snapshot, focus = false): void {
    [this.draft, this.isUnsaved] = [draft, false];
    this.editor.load(editor);
    this.onOpen(focus);
  }

  /** Once the editor has nothing of its own to undo or redo, its keys go from one work to another. */
  private travel(event: KeyboardEvent): void {
    const key = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : "";
    const isField = event.target instanceof HTMLInputElement || event.target instanceof HTMLTextAreaElement;
    if (isField || (key !== "z" && key !== "y")) return;
    const isUndo = key === "z" && !event.shiftKey;
    const [from, to] = isUndo ? [this.before, this.after] : [this.after, this.before];
    const moment = this.editor.can(isUndo ? "undo" : "redo") ? undefined : from.pop();
    if (!moment) return;
    event.preventDefault();
    event.stopPropagation();
    to.push(this.moment());
    this.show(moment.draft, moment.editor);
    if (!isKept(this.work)) {
      // Its id may hold a later version by now.
      this.draft = { ...this.draft, id: "" };
      this.save();
    }
    saveTab(this.draft);
  }
}
