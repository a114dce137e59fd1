// What stands around a result: the line that says how it went, its buttons, and whether it is out of date.

import { byId, copy, element } from "./dom";
import { type Offer, offers, reword } from "./hints";
import type { Work } from "./work";

const status = byId("status", HTMLElement);
const offered = byId("offers", HTMLElement);
const banner = byId("stale", HTMLElement);
const copiers = { Text: byId("text", HTMLButtonElement), LaTeX: byId("latex", HTMLButtonElement) };

let copies: { Text?: string; LaTeX?: string } = {};
let shownFor: string | undefined;
let follow: (offer: Offer) => void = () => undefined;

export function onOffer(action: (offer: Offer) => void): void {
  follow = action;
}

export function say(text: string, mood = ""): void {
  Object.assign(status, { textContent: text, className: mood });
}

/** Gives a message of the engine's in the page's words, and shows the buttons that go with it. */
export function advise(message: string): string {
  const button = (offer: Offer): HTMLElement => Object.assign(element("button", "", offer.label), { onclick: () => follow(offer) });
  offered.replaceChildren(...offers(message).map(button));
  return reword(message);
}

/** All that a result depends on. */
function inputs({ view, files, input, language, typing, overflow, strategy, detail, rules, practice }: Work): string {
  const own = { run: [input], step: [strategy, detail], derive: [strategy, rules], verify: [strategy, detail], practice: [strategy, practice] };
  return JSON.stringify([view, files, language, typing, overflow, own[view]]);
}

/** Starts on the result for a work, or on none. */
export function begin(work?: Work): void {
  shownFor = work && inputs(work);
  offered.replaceChildren();
  say("");
  offerCopies({});
  showStale(false);
}

export function offerCopies(texts: typeof copies): void {
  copies = texts;
  showStale(!banner.hidden);
}

export function compareWith(work: Work): void {
  showStale(shownFor !== undefined && shownFor !== inputs(work));
}

function showStale(isStale: boolean): void {
  banner.hidden = !isStale;
  byId("board", HTMLElement).inert = isStale;
  document.body.classList.toggle("stale", isStale);
  for (const what of ["Text", "LaTeX"] as const) {
    const text = copies[what];
    Object.assign(copiers[what], { disabled: isStale || text === undefined, onclick: () => copy(text ?? "", what) });
  }
}
