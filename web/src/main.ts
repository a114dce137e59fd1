// Joins the controls to the work.

import { Desk } from "./desk";
import { announce, byId, copy } from "./dom";
import { reasonOf } from "./engine";
import { isLink, linkTo, readLink } from "./link";
import { Menu } from "./menu";
import { Practice } from "./practice";
import { saveArrival } from "./programs";
import { clear, perform } from "./results";
import { compareWith, onOffer } from "./status";
import { SETTINGS, type Settings, usualFor } from "./work";

const input = byId("input", HTMLTextAreaElement);
const views = SETTINGS.view.map((view) => ({ view, button: byId(view === "practice" ? "practise" : view, HTMLButtonElement) }));
const choices = (Object.keys(SETTINGS) as (keyof Settings)[])
  .filter((name) => name !== "view")
  .map((name) => ({ name, select: byId(name, HTMLSelectElement) }));

const desk = new Desk();
const menu = new Menu(desk);
const practice = new Practice(desk);

function showSettings(): void {
  const { work } = desk;
  for (const { name, select } of choices) select.value = work[name];
  views.forEach(({ view, button }) => (button.ariaPressed = String(view === work.view)));
  Object.assign(document.body.dataset, { view: work.view, rules: work.rules });
}

/** With `focus`, the keyboard goes on in an exercise. */
async function showResult(focus: boolean): Promise<void> {
  if (desk.work.view === "practice") {
    clear();
    return practice.start(focus);
  }
  practice.stop();
  const view = await perform(desk.work);
  if (view === undefined) return;
  announce(view === "derive" ? "This is a judgement, so it is derived." : "This is a trace or a tree, so it is verified.");
  await choose({ view }, focus);
}

function choose(settings: Partial<Settings>, focus: boolean): Promise<void> {
  set(settings);
  return showResult(focus);
}

function set(settings: Partial<Settings>): void {
  desk.change({ ...(settings.language && usualFor(settings.language)), ...settings });
  desk.editor.refresh();
}

/** The address is then made plain, so that a reload keeps what is typed afterwards. */
async function followLink(): Promise<void> {
  if (!isLink(location.hash)) return;
  try {
    if (desk.open(saveArrival(await readLink(location.hash)))) history.replaceState(null, "", location.href.replace(/#.*/, ""));
  } catch (error) {
    announce(reasonOf(error), 15);
  }
}

desk.onChange = (): void => {
  showSettings();
  compareWith(desk.work);
  menu.refresh();
};
// A program runs only when it is asked to. All else is shown at once.
desk.onOpen = (focus): void => {
  input.value = desk.work.input;
  byId("input-box", HTMLDetailsElement).open = input.value !== "";
  announce("");
  showSettings();
  menu.fill();
  if (desk.work.view === "run") clear();
  else void showResult(focus);
};
onOffer(({ settings }) => void choose(settings, true));
input.oninput = (): void => desk.change({ input: input.value });
byId("share", HTMLButtonElement).onclick = async (): Promise<void> => copy(await linkTo(desk.work), "Link");
byId("update", HTMLButtonElement).onclick = (): Promise<void> => showResult(true);
byId("wide", HTMLButtonElement).onclick = (): void => {
  byId("wide", HTMLButtonElement).ariaPressed = String(document.body.classList.toggle("wide"));
};
for (const { view, button } of views) button.onclick = (): Promise<void> => choose({ view }, true);
for (const { name, select } of choices) {
  select.onchange = (): void => {
    set({ [name]: select.value });
    if (desk.work.view !== "run") void showResult(false);
  };
}
addEventListener("keydown", (event): void => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  const form = event.target instanceof HTMLInputElement ? event.target.form : null;
  if (form) form.requestSubmit();
  else void showResult(false);
});
addEventListener("hashchange", followLink);
desk.show(desk.draft);
void followLink();
