// Colours, and `\` for λ. It only tells words, comments and strings apart: the engine does the parsing.

import { HighlightStyle, StreamLanguage, StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const KEYWORDS = new Set(
  `and as assert begin class constraint do done downto else end exception external for fun function functor if in include
  inherit initializer inl inr land lazy let lor lsl lsr lxor asr match method mod module mutable new nonrec object of open
  private rec sig struct then to try type val virtual when while with LET REC IN FUN IF THEN ELSE MATCH WITH`.split(/\s+/),
);
const CONSTANTS = new Set(["true", "false", "nil", "TRUE", "FALSE"]);

interface Place {
  comments: number;
  /** What ends the string that is open, if one is. */
  closer: string;
}

const outside = (): Place => ({ comments: 0, closer: "" });

const CHARACTER = /^'([^\\']|\\.[0-9a-fA-F]{0,3})'/;

/** Takes a piece of a string or a comment, and gives whether there was one. A comment may hold strings. */
function quoted(stream: StringStream, place: Place): boolean {
  if (place.closer !== "") {
    if (stream.match(place.closer)) place.closer = "";
    else if (stream.next() === "\\" && place.closer === '"') stream.next();
  } else if (stream.match(/^("|\{[a-z_]*\|)/)) {
    place.closer = stream.current().endsWith('"') ? '"' : `|${stream.current().slice(1, -1)}}`;
  } else if (stream.match("(*")) {
    place.comments += 1;
  } else if (place.comments === 0) {
    return false;
  } else if (stream.match("*)")) {
    place.comments -= 1;
  } else if (!stream.match(CHARACTER) && !stream.match(/^\w+/)) {
    stream.next();
  }
  return true;
}

function token(stream: StringStream, place: Place): string | null {
  const wasInComment = place.comments > 0;
  if (quoted(stream, place)) return wasInComment || place.comments > 0 ? "comment" : "string";
  if (stream.match(CHARACTER)) return "string";
  if (stream.match(/^('[a-z_]|`[A-Za-z_])\w*/)) return "typeName";
  if (stream.match(/^(0[xob][\w.]+|\d[\d_]*(\.[\d_]*)?(e[+-]?\d+)?[lLn]?)/)) return "number";
  if (stream.match(/^([λ\\⊢⇓⇝→⇒↦∀]|[-=]>|\|-)/)) return "keyword";
  if (!stream.match(/^((?!λ)[\p{L}\p{N}_'])+/u)) {
    stream.next();
    return null;
  }
  const word = stream.current();
  if (KEYWORDS.has(word)) return "keyword";
  if (CONSTANTS.has(word)) return "number";
  return /^\p{Lu}/u.test(word) ? "typeName" : null;
}

const words = StreamLanguage.define<Place>({
  startState: outside,
  token,
  languageData: { commentTokens: { block: { open: "(*", close: "*)" } } },
});

const colours = HighlightStyle.define([
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.comment, class: "comment" },
  { tag: tags.string, class: "string" },
  { tag: tags.number, class: "number" },
  { tag: tags.typeName, class: "capital" },
]);

/** Whether a backslash after this text starts an escape, or is just itself. */
function isQuoted(before: string): boolean {
  const place = outside();
  let last = "";
  for (const line of before.split("\n")) {
    const stream = new StringStream(line, 8, 2);
    for (last = ""; !stream.eol(); stream.start = stream.pos) {
      token(stream, place);
      last = (last === "'" && stream.current() === "\\" ? last : "") + stream.current();
    }
  }
  return place.comments > 0 || place.closer !== "" || last === "'" || last === "'\\";
}

/** What a key types after some text, if not itself, and how much of that text it replaces. */
export function shortcut(before: () => string, key: string): { insert: string; back: number } | undefined {
  if ((key !== "\\" && key !== "/") || isQuoted(before())) return undefined;
  if (key === "\\") return { insert: "λ", back: 0 };
  // `\/` is ⇓ in ASCII.
  return before().endsWith("λ") ? { insert: "⇓", back: 1 } : undefined;
}

/** OCaml has no λ, so there a backslash stays. */
export function language(hasLambda: () => boolean): Extension {
  const lambda = EditorView.inputHandler.of((view, from, to, text): boolean => {
    const found = hasLambda() && shortcut(() => view.state.sliceDoc(0, from), text);
    if (!found) return false;
    const changes = { from: from - found.back, to, insert: found.insert };
    view.dispatch({ changes, selection: { anchor: changes.from + 1 }, userEvent: "input.type", scrollIntoView: true });
    return true;
  });
  return [words, syntaxHighlighting(colours), lambda];
}
