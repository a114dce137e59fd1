// Joins the controls to the work.

import { announce, byId, copy, element } from "./dom";
import { Editor } from "./editor";
import { isLink, linkTo, readLink } from "./link";
import { clear, perform } from "./results";
import { loadCurrent, loadEarlier, putAside, saveCurrent } from "./storage";
import { SETTINGS, type Work, hasSameText, readWork, usualFor } from "./work";

const examples = EXAMPLES.map((example) => ({ ...example, work: readWork(example.work) }));
const menu = byId("examples", HTMLSelectElement);
const input = byId("input", HTMLTextAreaElement);
const views = SETTINGS.view.map((view) => ({ view, button: byId(view, HTMLButtonElement) }));
const choices = (["language", "typing", "overflow", "strategy", "detail", "rules"] as const).map((name) => ({
  name,
  select: byId(name, HTMLSelectElement),
}));

let work = loadCurrent() ?? readWork(examples.find((it) => it.title === "Insertion sort")?.work);
let offered: Work[] = [];

const editor = new Editor(
  () => work,
  (index, text) => change({ files: work.files.map((file, at) => (at === index ? { ...file, text } : file)) }),
);

function change(part: Partial<Work>): void {
  work = readWork({ ...work, ...part });
  if (!saveCurrent(work)) announce("This browser is not keeping your program. Copy a link to save it.");
  showSettings();
}

function showSettings(): void {
  for (const { name, select } of choices) select.value = work[name];
  views.forEach(({ view, button }) => button.setAttribute("aria-pressed", String(view === work.view)));
  Object.assign(document.body.dataset, { view: work.view, rules: work.rules });
}

/** A program runs only when it is asked to. Steps and trees are shown at once. */
function showWork(): void {
  input.value = work.input;
  byId("input-box", HTMLDetailsElement).open = work.input !== "";
  showSettings();
  editor.load();
  fillMenu();
  if (work.view === "run") clear(work.view);
  else void perform(work);
}

function replaceWork(next: Work): void {
  const isKnown = [next, ...examples.map((it) => it.work)].some((known) => hasSameText(known, work));
  if (!isKnown && !putAside(work) && !confirm("This browser cannot keep your program. Replace it anyway?")) {
    menu.value = "";
    return;
  }
  change(next);
  showWork();
}

function fillMenu(): void {
  const firstLine = (earlier: Work): string => earlier.files[0]?.text.trim().split("\n", 1)[0]?.slice(0, 40) || "(empty)";
  const entries = [...examples, ...loadEarlier().map((it) => ({ group: "Your earlier programs", title: firstLine(it), work: it }))];
  const group = (label: string): HTMLElement => {
    const options = entries.flatMap((entry, index) => (entry.group === label ? new Option(entry.title, String(index)) : []));
    return Object.assign(element("optgroup", "", ...options), { label });
  };
  const chosen = menu.selectedOptions[0]?.value ?? "";
  offered = entries.map((entry) => entry.work);
  menu.replaceChildren(new Option("Examples…", ""), ...[...new Set(entries.map((entry) => entry.group))].map(group));
  // The choice stays, so that the arrow keys go on from it.
  menu.value = chosen !== "" && Number(chosen) < examples.length ? chosen : "";
}

/** The address is then made plain, so that a reload keeps what is typed afterwards. */
async function followLink(): Promise<void> {
  if (!isLink(location.hash)) return;
  try {
    const linked = await readLink(location.hash);
    menu.value = "";
    replaceWork(linked);
    history.replaceState(null, "", location.href.replace(/#.*/, ""));
  } catch {
    announce("This link is damaged or too large. It may have been cut short.", 15);
  }
}

menu.onchange = (): void => {
  const chosen = menu.value === "" ? undefined : offered[Number(menu.value)];
  if (chosen) replaceWork(chosen);
};
input.oninput = (): void => change({ input: input.value });
byId("share", HTMLButtonElement).onclick = async (): Promise<void> => copy(await linkTo(work), "Link");
for (const { view, button } of views) {
  button.onclick = (): void => {
    change({ view });
    editor.refresh();
    void perform(work);
  };
}
for (const { name, select } of choices) {
  select.onchange = (): void => {
    change({ [name]: select.value });
    if (name === "language") change(usualFor(work.language));
    editor.refresh();
    if (work.view !== "run") void perform(work);
  };
}
addEventListener("keydown", (event): void => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  void perform(work);
});
addEventListener("hashchange", followLink);
showWork();
void followLink();
