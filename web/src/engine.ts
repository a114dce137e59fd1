// The page's handle on a worker.

import { toUint8Array } from "js-base64";
import { expand } from "./gzip";
import type { Answers, Printed, Report, Request, Task } from "./protocol";
import type { Work } from "./work";

const module = expand(toUint8Array(ENGINE)).then((bytes) => WebAssembly.compile(bytes));
const script = URL.createObjectURL(new Blob([WORKER], { type: "text/javascript" }));

/** Does one task at a time. A worker that has crashed or been stopped is replaced. */
export class Engine {
  private worker?: Worker;
  private abandon?: (reason: Error) => void;

  /** Fails with a message for the user. */
  ask<T extends Task>(work: Work, task: T, print?: (printed: Printed) => void): Promise<Answers[T["kind"]]> {
    const worker = (this.worker ??= new Worker(script));
    return new Promise((resolve, reject) => {
      this.abandon = reject;
      worker.onerror = (event): void => this.stop(`The worker has failed: ${event.message}`);
      worker.onmessage = ({ data }: MessageEvent<Report>): void => {
        if ("printed" in data) print?.(data.printed);
        else if ("crash" in data) this.stop(data.crash);
        else resolve(data.answer as Answers[T["kind"]]);
      };
      module.then(
        (module) => worker.postMessage({ module, work, task } satisfies Request),
        (error: unknown) => this.stop(`This browser cannot run Stilt: ${String(error)}`),
      );
    });
  }

  /** Also gives back the worker's memory, which it cannot do itself. */
  stop(reason: string): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.abandon?.(new Error(reason));
    this.worker = this.abandon = undefined;
  }
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
