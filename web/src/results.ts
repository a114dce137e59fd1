// Running, stepping, deriving and verifying, and the pane that shows what comes of them.

import { byId, element } from "./dom";
import { Engine, reasonOf } from "./engine";
import { Output } from "./output";
import { MAX_OUTPUT, type Ran, type Shown } from "./protocol";
import { advise, begin, offerCopies, say } from "./status";
import type { Work } from "./work";

const SLOW_SECONDS = 3;

/** Makes a page of the library's look at home, and keeps its links inside its frame. */
const FRAME_HEAD = `<base href="about:srcdoc"><style>
body { --height: max(100vh - 7em, 14em); margin: 0.6em 1.1em; font-family: system-ui, sans-serif; }
code, pre, samp { font-family: ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; font-size: 14px; }
p { font-size: 13px; }
li::marker, output { color: light-dark(#5d6470, #a3aab5); }
button { border: 1px solid #8886; border-radius: 6px; background: none; cursor: pointer; }
</style></head>`;

const engine = new Engine();
const pane = byId("result", HTMLElement);
const stopButton = byId("stop", HTMLButtonElement);
/** Counts the tasks, so that one that has been replaced says no more. */
let latest = 0;

stopButton.onclick = (): void => engine.stop("Stopped.");

// The keys that move through a trace go to its frame, unless a control has a use for them.
addEventListener("keydown", (event): void => {
  const frame = pane.querySelector<HTMLIFrameElement>("iframe[title=Steps]");
  const isFree = event.target === document.body || event.target === pane || event.target instanceof HTMLButtonElement;
  if (!frame || !isFree || event.altKey || event.ctrlKey || event.metaKey || !/^(Arrow|Home|End)/.test(event.key)) return;
  event.preventDefault();
  frame.contentWindow?.postMessage(event.key, "*");
});

function complain(message: string): void {
  pane.append(element("pre", "message", advise(message).trimEnd()));
  if (pane.children.length > 1) pane.scrollTop = pane.scrollHeight;
}

export function clear(): void {
  latest += 1;
  engine.stop("");
  pane.replaceChildren(element("p", "prompt", "Press Run, or Ctrl+Enter, to see what the program prints and its value."));
  stopButton.disabled = true;
  begin();
}

/** Gives another view, if the text is no program and that one takes it. */
export async function perform(work: Work): Promise<Work["view"] | undefined> {
  clear();
  const task = latest;
  begin(work);
  pane.replaceChildren();
  stopButton.disabled = false;
  say("Running…");
  const warn = (): void => {
    if (task === latest) say("Still running. It may be in an endless loop: Stop ends it.", "warning");
  };
  const timer = setTimeout(warn, SLOW_SECONDS * 1000);
  try {
    if (work.view === "run") return await run(work);
    if (work.view === "verify") await verify(work);
    else await study(work, work.view === "step" ? "step" : "derive");
  } catch (error) {
    if (task === latest) say(reasonOf(error), "error");
  } finally {
    clearTimeout(timer);
    if (task === latest) {
      stopButton.disabled = true;
      engine.stop("");
    }
  }
}

async function run(work: Work): Promise<Work["view"] | undefined> {
  const [output, start] = [new Output(pane), performance.now()];
  const ran = await engine.ask(work, { kind: "run" }, (printed) => output.print(printed)).finally(() => output.flush());
  if (ran.end === "other") return ran.view;
  conclude(ran, `${((performance.now() - start) / 1000).toFixed(2)} s`, output.node.childElementCount === 0);
}

function conclude(ran: Exclude<Ran, { end: "other" }>, time: string, wasSilent: boolean): void {
  if (ran.end === "flooded") {
    say(`Stopped after ${MAX_OUTPUT / 1000} KB of output. It may be printing without end.`, "error");
  } else if (ran.end === "failed" && ran.message.trimEnd().endsWith("uncaught exception End_of_file")) {
    byId("input-box", HTMLDetailsElement).open = true;
    byId("input", HTMLTextAreaElement).focus();
    complain(ran.message);
    say("The program wants more input. Type it under “Standard input”, and run again.", "error");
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
  const { page, latex, text, message }: Shown = await engine.ask(work, { kind });
  if (page === "") {
    complain(message);
    return say(kind === "step" ? "There are no steps to show." : "There is no tree to show.", "error");
  }
  const frame = element("iframe", "");
  // With no origin, it can reach nothing of this page.
  frame.sandbox.value = kind === "step" ? "allow-scripts" : "";
  frame.title = kind === "step" ? "Steps" : "Derivation";
  frame.srcdoc = page.replace("</head>", FRAME_HEAD).replace(/<pre class="message">[^<]*/, advise);
  pane.append(frame);
  offerCopies({ Text: text, LaTeX: latex });
  say("");
}
