// What the editor learns from the engine: problems, types and completions.

import { type CompletionContext, type CompletionResult, autocompletion } from "@codemirror/autocomplete";
import { type Diagnostic, lintGutter, linter } from "@codemirror/lint";
import type { Extension, Text } from "@codemirror/state";
import { EditorView, type Tooltip, hoverTooltip } from "@codemirror/view";
import { byId, element, prose } from "./dom";
import { Engine, reasonOf } from "./engine";
import { reword } from "./hints";
import type { Answers, Problem, Span, Task } from "./protocol";
import type { Work } from "./work";

const PATIENCE_SECONDS = 5;
const DELAY_MILLISECONDS = 250;

const engine = new Engine();
const verdict = byId("verdict", HTMLElement);
const typeLine = byId("type", HTMLElement);
let queue: Promise<unknown> = Promise.resolve();

/** Questions wait their turn. One whose text has changed meanwhile is not asked. */
function ask<T extends Task>(work: () => Work, task: T, view: EditorView): Promise<Answers[T["kind"]] | undefined> {
  const asked: Text = view.state.doc;
  const turn = queue.then(async () => {
    if (view.state.doc !== asked) return undefined;
    const timer = setTimeout(() => engine.stop("Checking this takes too long to do as you type."), PATIENCE_SECONDS * 1000);
    const answer = await engine.ask(work(), task).finally(() => clearTimeout(timer));
    return view.state.doc === asked ? answer : undefined;
  });
  queue = turn.catch(() => undefined);
  return turn;
}

function diagnostic({ isWarning, title, labels, hints, fixes }: Problem, view: EditorView): Diagnostic {
  const [{ from, to, text }, ...others] = labels;
  const elsewhere = others
    .filter((it) => it.file === labels[0].file && it.text !== "")
    .map((it) => `line ${view.state.doc.lineAt(it.from).number}: ${it.text}`);
  const lines = [text, ...elsewhere, ...hints.map((hint) => `hint: ${hint}`)].filter((line) => line !== "").map(reword);
  const action = (fix: Span): { name: string; apply: (view: EditorView, start: number) => void } => ({
    name: `Write ${fix.text}`,
    apply: (view, start): void => view.dispatch({ changes: { from: fix.from + start - from, to: fix.to + start - from, insert: fix.text } }),
  });
  return {
    from,
    to,
    severity: isWarning ? "warning" : "error",
    message: reword(title),
    renderMessage: () => element("div", "", element("strong", "", ...prose(reword(title))), ...lines.map((it) => element("div", "", ...prose(it)))),
    actions: fixes.map(action),
  };
}

function showVerdict(problems: Problem[], work: Work, file: number, view: EditorView): void {
  const first = problems.find((it) => !it.isWarning) ?? problems[0];
  verdict.className = first === undefined ? "good" : first.isWarning ? "warning" : "error";
  if (first === undefined) return verdict.replaceChildren(work.view === "verify" ? "Readable. Verify says whether it is right." : "No problems");
  const [label] = first.labels;
  const place = label.file === file ? `Line ${view.state.doc.lineAt(label.from).number}` : work.files[label.file]?.name;
  verdict.replaceChildren(`${place}: `, ...prose(reword(first.title)), problems.length > 1 ? ` (and ${problems.length - 1} more)` : "");
}

export function assistant(work: () => Work, file: number): Extension {
  const check = async (view: EditorView): Promise<Diagnostic[]> => {
    try {
      const problems = await ask(work, { kind: "check", file }, view);
      if (problems) showVerdict(problems, work(), file, view);
      return (problems ?? []).filter((it) => it.labels[0].file === file).map((it) => diagnostic(it, view));
    } catch (error) {
      Object.assign(verdict, { className: "warning", textContent: reasonOf(error) });
      return [];
    }
  };
  const describe = (view: EditorView, at: number): Promise<Span | null | undefined> =>
    ask(work, { kind: "hover", file, at }, view).catch(() => null);
  const hover = async (view: EditorView, at: number, side: number): Promise<Tooltip | null> => {
    const span = await describe(view, Math.max(0, side < 0 ? at - 1 : at));
    return span ? { pos: span.from, end: span.to, above: true, create: () => ({ dom: element("pre", "type", span.text) }) } : null;
  };
  const complete = async (context: CompletionContext): Promise<CompletionResult | null> => {
    if (!context.view || !(context.explicit || context.matchBefore(/\w\w|[A-Z]\w*\.\w?|[\w)]#\w?/))) return null;
    return (await ask(work, { kind: "complete", file, at: context.pos }, context.view).catch(() => null)) ?? null;
  };
  // A keyboard or a finger cannot hover, so the type at the cursor is shown too.
  let timer: ReturnType<typeof setTimeout> | undefined;
  const atCursor = EditorView.updateListener.of(({ view, selectionSet, docChanged }): void => {
    if (!selectionSet && !docChanged) return;
    clearTimeout(timer);
    timer = setTimeout(async () => {
      const { head } = view.state.selection.main;
      const span = await describe(view, head > 0 && /^[\s),;\]]?$/.test(view.state.sliceDoc(head, head + 1)) ? head - 1 : head);
      typeLine.textContent = span?.text ?? "";
    }, DELAY_MILLISECONDS);
  });
  typeLine.textContent = "";
  return [
    linter(check, { delay: DELAY_MILLISECONDS }),
    lintGutter(),
    hoverTooltip(hover),
    // Enter must still start a new line after a short name, so nothing is chosen at first.
    autocompletion({ override: [complete], icons: false, selectOnOpen: false }),
    atCursor,
  ];
}
