// The controls that replace the work: the menu of programs, New, Reset and Delete.

import type { Desk } from "./desk";
import { announce, byId, element } from "./dom";
import { type Entry, examples, isOwn, originOf, ownPrograms } from "./programs";
import { removeProgram } from "./storage";
import { contents, readWork, usualFor } from "./work";

const REFILL_MILLISECONDS = 300;

const menu = byId("examples", HTMLSelectElement);
const reset = byId("reset", HTMLButtonElement);
const remove = byId("delete", HTMLButtonElement);

export class Menu {
  private entries: Entry[] = [];
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly desk: Desk) {
    const blank = (): boolean => desk.open({ work: readWork(usualFor(desk.work.language)), id: "", origin: "" });
    menu.onchange = (): void => {
      // Another tab may have edited it since the menu was filled.
      const chosen = [...examples, ...ownPrograms(), ...this.entries].find((it) => it.id === menu.value);
      if (!chosen || !desk.open(chosen)) this.fill();
    };
    byId("new", HTMLButtonElement).onclick = (): void => {
      if (blank()) desk.editor.focus();
    };
    reset.onclick = (): void => {
      const origin = originOf(desk.draft);
      if (origin && desk.open(origin)) announce("Your version is kept under “Your programs”.");
    };
    remove.onclick = (): void => {
      const { work } = desk;
      if (confirm("Delete this program from the browser's storage?") && blank()) removeProgram(work);
      this.fill();
    };
    addEventListener("storage", () => this.refresh());
  }

  /** Soon, and not at each key that is typed. */
  refresh(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.fill(), REFILL_MILLISECONDS);
    this.showState();
  }

  fill(): void {
    clearTimeout(this.timer);
    const entries = (this.entries = [...examples, ...ownPrograms()]);
    const group = (label: string): HTMLElement => {
      const options = entries.filter((it) => it.group === label).map((it) => new Option(it.title, it.id));
      return Object.assign(element("optgroup", "", ...options), { label });
    };
    menu.replaceChildren(new Option("Examples…", ""), ...[...new Set(entries.map((entry) => entry.group))].map(group));
    this.showState();
  }

  private showState(): void {
    const { draft } = this.desk;
    const origin = originOf(draft);
    menu.value = this.entries.some((it) => it.id === draft.id) ? draft.id : "";
    reset.disabled = !origin || contents(origin.work) === contents(draft.work);
    remove.disabled = !isOwn(draft.work);
  }
}
