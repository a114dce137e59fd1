// Practice: the answer so far, and the form for the next move. The engine judges each move.

import type { Desk } from "./desk";
import { byId, element, prose } from "./dom";
import { Engine, reasonOf } from "./engine";
import { shortcut } from "./language";
import type { Move, Next, Position } from "./protocol";
import { advise, begin, offerCopies, say } from "./status";
import type { Line, Work } from "./work";

const SEEDS = 100_000;

const engine = new Engine();
const trace = byId("trace", HTMLOListElement);
const figure = byId("figure", HTMLElement);
const drawing = figure.attachShadow({ mode: "open" });
const form = byId("move", HTMLFormElement);
const feedback = byId("feedback", HTMLElement);
const hintList = byId("hints", HTMLElement);
const hintButton = byId("hint", HTMLButtonElement);
const undoButton = byId("undo", HTMLButtonElement);
const restartButton = byId("restart", HTMLButtonElement);
const seedField = byId("seed", HTMLInputElement);

function labelled(text: string, control: HTMLElement): HTMLElement {
  return element("label", "", element("span", "", text), control);
}

/** The `start` that a field was given is dropped if nothing follows it, or a whole judgement does. */
function premise(text: string, start: string): string {
  const rest = text.slice(start.length);
  return text.startsWith(start) && /^\s*$|⊢|\|-/.test(rest) ? rest : text;
}

function isBegun(lines: Line[]): boolean {
  return lines.some((line) => line.rule !== "");
}

export class Practice {
  /** Counts the questions to the engine, so that only the last is heeded. */
  private latest = 0;
  private hints: string[] = [];

  constructor(private readonly desk: Desk) {
    hintButton.onclick = (): void => this.hint();
    undoButton.onclick = (): Promise<void> => this.make({ kind: form.dataset.next === "premises" ? "look" : "undo" });
    restartButton.onclick = (): void => {
      desk.open({ ...desk.draft, id: "", work: { ...desk.work, answer: [] } }, { focus: true });
    };
    byId("maker", HTMLFormElement).onsubmit = (event): void => {
      event.preventDefault();
      void this.generate();
    };
  }

  /** Shows the work's exercise, as far as it has got. */
  start(focus: boolean): Promise<void> {
    begin(this.desk.work);
    return this.make({ kind: "look" }, focus);
  }

  stop(): void {
    this.latest += 1;
    engine.stop("");
  }

  /** Without a seed it takes any. The exercise says which, so that it can be made again. */
  private async generate(): Promise<void> {
    const seed = seedField.value === "" ? Math.floor(Math.random() * SEEDS) : seedField.valueAsNumber;
    const { practice, size, typing } = this.desk.work;
    const needsTypes = typing === "untyped" && (practice === "typing" || practice === "constraints");
    const work: Work = { ...this.desk.work, typing: needsTypes ? "polymorphic" : typing, input: "", answer: [] };
    const given = await this.ask(() => engine.ask(work, { kind: "generate", seed }));
    if (given === null) say("This seed makes no exercise of that kind. Try another.", "error");
    if (typeof given !== "string") return;
    const files = [{ name: `main.${work.language}`, text: `(* A ${size} exercise, from the seed ${seed} *)\n${given}` }];
    this.desk.open({ work: { ...work, files }, id: "", origin: "" }, { focus: true });
  }

  /** Gives nothing if it has failed, or another question has been asked since. */
  private async ask<T>(question: () => Promise<T>): Promise<T | undefined> {
    if (form.ariaBusy === "true") engine.stop("");
    const turn = ++this.latest;
    form.ariaBusy = "true";
    const answer = await question().catch((error: unknown) => void (turn === this.latest && say(reasonOf(error), "error")));
    if (turn !== this.latest) return undefined;
    form.ariaBusy = "false";
    return answer;
  }

  private async make(chosen: Move, focus = true): Promise<void> {
    const position = await this.ask(() => engine.ask(this.desk.work, { kind: "practice", chosen }));
    if (position === undefined) return;
    if ("refusal" in position) return this.refuse(position.refusal);
    const { fault, next, lines } = position;
    const verdict = next.kind === "done" ? `Finished: ${next.reason}.` : chosen.kind === "look" || chosen.kind === "undo" ? "" : "Right.";
    feedback.className = fault === null ? "good" : "error";
    feedback.replaceChildren(...prose(fault === null ? verdict : `Not right: ${advise(fault)}.`));
    // After a fault the form stays as it is, to be mended.
    if (fault !== null) return feedback.scrollIntoView({ block: "nearest" });
    if (chosen.kind !== "look") this.desk.change({ answer: isBegun(lines) ? lines : [] });
    this.show(position);
    if (focus) (form.querySelector<HTMLElement>("button, select, input") ?? byId("text", HTMLButtonElement)).focus();
  }

  private refuse(message: string): void {
    trace.hidden = figure.hidden = hintButton.disabled = undoButton.disabled = restartButton.disabled = true;
    [hintList, feedback].forEach((it) => it.replaceChildren());
    const advice = "Write a term or a judgement in the editor and press Practice, or press New exercise.";
    form.replaceChildren(element("p", "", advice), element("pre", "message", advise(message).trimEnd()));
  }

  private show({ lines, answer, figure: html, next, hints }: Position): void {
    [trace.hidden, figure.hidden] = [html !== null, html === null];
    const terms = html === null ? lines.map(({ text, rule }) => element("li", "", element("code", "", text), element("i", "", rule))) : [];
    trace.replaceChildren(...terms);
    // The engine has escaped the user's text. The tree's own switches keep their settings.
    const switches = [...drawing.querySelectorAll("input")].map((it) => it.checked);
    drawing.innerHTML = html ?? "";
    drawing.querySelectorAll("input").forEach((it, index) => (it.checked = switches[index] ?? false));
    this.hints = hints;
    hintList.replaceChildren();
    hintButton.disabled = hints.length === 0;
    undoButton.disabled = !isBegun(lines) && next.kind !== "premises";
    restartButton.disabled = !isBegun(lines);
    form.dataset.next = next.kind;
    form.replaceChildren(...this.controls(next, terms.at(-1)?.firstElementChild));
    offerCopies(next.kind === "done" ? { Text: answer } : {});
    say(next.kind === "done" ? "Copy text gives the answer, as Verify reads it." : "");
    trace.scrollTop = trace.scrollHeight;
    const [goal, section] = [drawing.querySelector(".goal span")?.getBoundingClientRect(), drawing.querySelector("section")];
    const view = section?.getBoundingClientRect();
    if (goal && view) section?.scrollBy(goal.x - view.x - Math.max(0, view.width - goal.width) / 2, goal.y - view.y - view.height / 3);
  }

  private hint(): void {
    const hint = this.hints[hintList.childElementCount];
    if (hint !== undefined) hintList.appendChild(element("li", "", ...prose(hint))).scrollIntoView({ block: "nearest" });
  }

  private controls(next: Next, term?: Element | null): HTMLElement[] {
    const submit = (label: string, move: () => Move): HTMLElement => {
      form.onsubmit = (event): void => {
        event.preventDefault();
        void this.make(move());
      };
      return element("button", "primary", label);
    };
    switch (next.kind) {
      case "step": {
        const [field, parts] = [this.field(""), next.parts.map((part, index) => this.part(part, index, term))];
        const typed = labelled(parts.length > 0 ? "Or type the next term" : "Type the next term", field);
        const picked = parts.length > 0 ? [element("p", "", "Pick the next redex"), element("div", "parts", ...parts)] : [];
        return [...picked, element("div", "row", typed, submit("Check", () => ({ kind: "term", text: field.value })))];
      }
      case "rule": {
        const menu = Object.assign(element("select", "", new Option("Choose…", ""), ...next.rules.map((it) => new Option(it))), { required: true });
        const apply = submit("Apply", () => ({ kind: "rule", rule: menu.value }));
        return [element("p", "", "Prove ", element("code", "", next.goal)), element("div", "row", labelled("by the rule", menu), apply)];
      }
      case "premises": {
        const fields = Array.from({ length: next.count }, () => this.field(next.start));
        const texts = (): string[] => fields.map((field) => premise(field.value, next.start));
        const check = submit("Check", () => ({ kind: "premises", rule: next.rule, texts: texts() }));
        const rows = fields.map((field, index) => element("div", "row", labelled(`Premise ${index + 1}`, field)));
        rows.at(-1)?.append(check);
        return [element("p", "", "Prove ", element("code", "", next.goal), ` by ${next.rule}`), ...rows];
      }
      case "done":
        return [];
    }
  }

  /** While it is pointed at, it is marked in the whole `term`, since two parts may look alike. */
  private part([before, part, after]: [string, string, string], index: number, term?: Element | null): HTMLElement {
    const whole = term?.textContent ?? "";
    const mark = (): void => term?.replaceChildren(...(before + part + after === whole ? [before, element("mark", "", part), after] : [whole]));
    const unmark = (): void => term?.replaceChildren(whole);
    const onclick = (): Promise<void> => this.make({ kind: "redex", index });
    const events = { onclick, onfocus: mark, onpointerenter: mark, onblur: unmark, onpointerleave: unmark };
    return Object.assign(element("button", "", part), { type: "button" }, events);
  }

  private field(value: string): HTMLInputElement {
    const field = Object.assign(element("input", ""), { value, spellcheck: false, autocapitalize: "off", autocomplete: "off" });
    // Tab would select what is there, and the first key replace it.
    field.onfocus = (): void => {
      if (field.value === value) field.setSelectionRange(value.length, value.length);
    };
    field.onbeforeinput = (event): void => {
      const [from, to] = [field.selectionStart ?? 0, field.selectionEnd ?? 0];
      const found = this.desk.work.language !== "ml" && shortcut(() => field.value.slice(0, from), event.data ?? "");
      if (!found) return;
      event.preventDefault();
      field.setRangeText(found.insert, from - found.back, to, "end");
    };
    return field;
  }
}
