// The editor, which shows one file of the work at a time.

import { defaultKeymap, history, historyKeymap, redoDepth, undoDepth } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import { Compartment, EditorState } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { assistant } from "./assistant";
import type { Desk } from "./desk";
import { byId } from "./dom";
import { showFiles } from "./files";
import { language } from "./language";

export interface Snapshot {
  /** Those of the files that have been shown. Each keeps its cursor and its history. */
  states: (EditorState | undefined)[];
  shown: number;
}

export class Editor {
  private readonly view = new EditorView({ parent: byId("editor", HTMLElement) });
  private readonly help = new Compartment();
  private states: Snapshot["states"] = [];
  private shown = 0;

  constructor(private readonly desk: Desk) {}

  /** Starts on a new work, or goes back to an earlier one. */
  load({ states, shown }: Snapshot = { states: [], shown: 0 }): void {
    this.states = states;
    this.show(shown);
  }

  snapshot(): Snapshot {
    this.states[this.shown] = this.view.state;
    return { states: [...this.states], shown: this.shown };
  }

  switchTo(file: number): void {
    this.load({ ...this.snapshot(), shown: file });
  }

  can(action: "undo" | "redo"): boolean {
    return (action === "undo" ? undoDepth : redoDepth)(this.view.state) > 0;
  }

  focus(): void {
    this.view.focus();
  }

  /** Checks the text again, as when a setting has changed. */
  refresh(): void {
    this.view.dispatch({ effects: this.help.reconfigure(assistant(() => this.desk.work, this.shown)) });
    showFiles(this.desk, this.shown);
  }

  private show(index: number): void {
    this.shown = index;
    this.view.setState(this.states[index] ?? this.state(index));
    this.view.scrollDOM.scrollTo(0, 0);
    if (this.view.state.selection.main.head > 0) this.view.dispatch({ scrollIntoView: true });
    this.refresh();
  }

  private state(index: number): EditorState {
    const { desk } = this;
    const extensions = [
      lineNumbers(),
      highlightSpecialChars(),
      history(),
      bracketMatching(),
      // Tab is left to move on, and Mod-Enter to the page.
      keymap.of([...defaultKeymap.filter((it) => it.key !== "Mod-Enter"), ...historyKeymap, ...lintKeymap]),
      language(() => !/\.mli?$/.test(desk.work.files[index]?.name ?? "")),
      this.help.of([]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of(({ docChanged, state }): void => {
        if (docChanged) desk.change({ files: desk.work.files.map((file, at) => (at === index ? { ...file, text: state.doc.toString() } : file)) });
      }),
    ];
    return EditorState.create({ doc: desk.work.files[index]?.text, extensions });
  }
}
