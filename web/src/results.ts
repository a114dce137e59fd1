// Running, stepping, deriving and verifying, and the pane that shows what comes of them.

import { byId, copy, element } from "./dom";
import { Engine, reasonOf } from "./engine";
import { MAX_OUTPUT, type Printed, type Ran, type Shown } from "./protocol";
import type { Work } from "./work";

const SLOW_SECONDS = 3;
/** After so many pieces of output, errors lose their colour: a node for each would freeze the page. */
const MAX_PIECES = 4000;

/** Makes a page of the library's look at home, and keeps its links inside its frame. */
const FRAME_HEAD = `<base href="about:srcdoc"><style>
body { margin: 0.6em 1.1em; font-family: system-ui, sans-serif; }
code, pre, samp { font-family: ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; font-size: 14px; }
p, label { font-size: 13px; }
p, label, i, li::marker, output { color: light-dark(#5d6470, #a3aab5); }
button { border: 1px solid #8886; border-radius: 6px; background: none; cursor: pointer; }
</style></head>`;

const PROMPTS = {
  run: "Press Run, or Ctrl+Enter, to see what the program prints and its value.",
  step: "Press Step to go through the evaluation, one reduction at a time.",
  derive: "Press Derive to draw the derivation tree.",
  verify: "Write a trace or a tree, and press Verify to have each line checked.",
};

const engine = new Engine();
const pane = byId("result", HTMLElement);
const status = byId("status", HTMLElement);
const stopButton = byId("stop", HTMLButtonElement);
const latexButton = byId("latex", HTMLButtonElement);
/** Counts the tasks, so that one that has been replaced says no more. */
let latest = 0;

stopButton.onclick = (): void => engine.stop("Stopped.");

function say(text: string, mood = ""): void {
  Object.assign(status, { textContent: text, className: mood });
}

function complain(message: string): void {
  const shown = element("pre", "message", message.trimEnd());
  pane.append(shown);
  shown.scrollIntoView({ block: "nearest" });
}

export function clear(view: Work["view"]): void {
  latest += 1;
  engine.stop("");
  pane.replaceChildren(element("p", "prompt", PROMPTS[view]));
  stopButton.disabled = latexButton.disabled = true;
  say("");
}

export async function perform(work: Work): Promise<void> {
  clear(work.view);
  const task = latest;
  pane.replaceChildren();
  stopButton.disabled = false;
  say("Running…");
  const warn = (): void => {
    if (task === latest) say("Still running. It may be in an endless loop: Stop ends it.", "warning");
  };
  const timer = setTimeout(warn, SLOW_SECONDS * 1000);
  try {
    if (work.view === "run") await run(work);
    else if (work.view === "verify") await verify(work);
    else await study(work, work.view);
  } catch (error) {
    if (task === latest) say(reasonOf(error), "error");
  }
  clearTimeout(timer);
  if (task === latest) {
    stopButton.disabled = true;
    engine.stop("");
  }
}

async function run(work: Work): Promise<void> {
  const output = pane.appendChild(element("pre", "output"));
  let count = 0;
  const print = (pieces: Printed[]): void => {
    const apart = pieces.splice(0, Math.max(0, MAX_PIECES - count));
    count += apart.length;
    output.append(...apart.map(({ isError, text }) => (isError ? element("span", "error", text) : text)));
    output.append(pieces.map((piece) => piece.text).join(""));
  };
  const start = performance.now();
  const ran = await engine.ask(work, { kind: "run" }, print);
  conclude(ran, `${((performance.now() - start) / 1000).toFixed(2)} s`, output.textContent === "");
}

function conclude(ran: Ran, time: string, wasSilent: boolean): void {
  if (ran.end === "flooded") {
    say(`Stopped after ${MAX_OUTPUT / 1000} KB of output. It may be printing without end.`, "error");
  } else if (ran.end !== "exited") {
    complain(ran.message);
    say(ran.end === "refused" ? "Not run: the program has an error." : `Failed after ${time}.`, "error");
  } else if (ran.status !== 0) {
    say(`Exited with status ${ran.status} after ${time}.`, "warning");
  } else {
    say(`Finished in ${time}${wasSilent ? ", and printed nothing" : ""}.`, "good");
  }
}

async function verify(work: Work): Promise<void> {
  const { verdict, message } = await engine.ask(work, { kind: "verify" });
  if (verdict === "right") {
    pane.append(element("pre", "output", message));
    return say("Every line is right.", "good");
  }
  complain(message);
  say(verdict === "wrong" ? "The answer has a fault." : "The answer cannot be checked.", "error");
}

async function study(work: Work, kind: "step" | "derive"): Promise<void> {
  const { page, latex, message }: Shown = await engine.ask(work, { kind });
  if (page === "") {
    complain(message);
    return say(kind === "step" ? "There are no steps to show." : "There is no tree to show.", "error");
  }
  const frame = element("iframe", "");
  // With no origin, it can reach nothing of this page.
  frame.sandbox.value = kind === "step" ? "allow-scripts" : "";
  frame.title = kind === "step" ? "Steps" : "Derivation";
  frame.srcdoc = page.replace("</head>", FRAME_HEAD);
  pane.append(frame);
  latexButton.disabled = false;
  latexButton.onclick = (): Promise<void> => copy(latex, "LaTeX");
  say("");
}
