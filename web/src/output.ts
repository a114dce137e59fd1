// What a program prints, as it comes. The page stays responsive however fast that is.

import { element } from "./dom";
import type { Printed } from "./protocol";

const GATHER_MILLISECONDS = 40;
/** After so many pieces, errors lose their colour: a node for each would freeze the page. */
const MAX_PIECES = 4000;
/** Up to 200 lines, which are laid out only while they are in sight, or else the rest. */
const BLOCK = /(?:[^\n]*\n){1,200}|[^\n]+/g;

export class Output {
  readonly node = element("pre", "output");
  private waiting: Printed[] = [];
  private pieces = 0;
  private timer?: ReturnType<typeof setTimeout>;
  /** The block whose last line has not ended. */
  private open?: HTMLElement;

  constructor(private readonly pane: HTMLElement) {
    pane.append(this.node);
  }

  print({ isError, text }: Printed): void {
    const last = this.waiting.at(-1);
    const hasColour = isError && this.pieces < MAX_PIECES;
    if (last?.isError === hasColour) last.text += text;
    else this.waiting.push({ isError: hasColour, text });
    this.pieces += Number(last?.isError !== hasColour && hasColour);
    this.timer ??= setTimeout(() => this.flush(), GATHER_MILLISECONDS);
  }

  /** It follows the new lines, unless the reader has scrolled away from them. */
  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const { pane } = this;
    const isAtEnd = pane.scrollHeight - pane.scrollTop - pane.clientHeight < 40;
    for (const { isError, text } of this.waiting.splice(0)) {
      for (const part of text.match(BLOCK) ?? []) {
        const block = this.open ?? this.node.appendChild(element("div", ""));
        block.append(isError ? element("span", "error", part) : part);
        this.open = part.endsWith("\n") ? undefined : block;
        if (!this.open) block.style.containIntrinsicBlockSize = `auto ${part.split("\n").length - 1}lh`;
      }
    }
    if (isAtEnd && this.node.isConnected) pane.scrollTop = pane.scrollHeight;
  }
}
