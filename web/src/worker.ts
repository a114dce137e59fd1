// Runs the engine, away from the page.

import { answer, initSync } from "../generated/engine";
import { MAX_OUTPUT, type Report, type Request } from "./protocol";

const decoders = { output: new TextDecoder(), errors: new TextDecoder() };
let bytes = 0;

function report(message: Report): void {
  postMessage(message);
}

/**
 * The engine calls this. It gives whether more output is wanted. Nothing is held back, since a
 * program that then loops leaves no turn in which to send it.
 */
function stiltPrint(isError: boolean, chunk: Uint8Array): boolean {
  const wanted = chunk.subarray(0, Math.max(0, MAX_OUTPUT - bytes));
  const text = (isError ? decoders.errors : decoders.output).decode(wanted, { stream: true });
  if (text !== "") report({ printed: { isError, text } });
  bytes += chunk.length;
  // A program could catch the failure of a write and go on, so the page is told directly.
  if (bytes > MAX_OUTPUT) finish({ answer: { end: "flooded" } });
  return bytes <= MAX_OUTPUT;
}

let isBusy = false;

function finish(message: Report): void {
  if (!isBusy) return;
  isBusy = false;
  report(message);
}

function explain(error: unknown): string {
  const isTooDeep = /call stack|recursion|out of bounds/i.test(String(error));
  return isTooDeep
    ? "This is nested too deeply for the browser's stack. The stilt command can go much deeper."
    : `Stilt could not go on, probably for lack of memory (${String(error)}).`;
}

Object.assign(globalThis, { stiltPrint });

onmessage = ({ data: { module, work, task } }: MessageEvent<Request>): void => {
  isBusy = true;
  try {
    initSync({ module });
    finish({ answer: JSON.parse(answer(JSON.stringify(work, wellFormed), JSON.stringify(task))) });
  } catch (error) {
    finish({ crash: explain(error) });
  }
};

/** Half of a surrogate pair is no character, and Rust would refuse the whole text. */
function wellFormed(_: string, value: unknown): unknown {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
}
