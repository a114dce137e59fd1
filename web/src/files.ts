// The tabs of a work's files, and adding and removing one.

import type { Desk } from "./desk";
import { announce, byId, element } from "./dom";
import { MAX_FILES } from "./work";

const tabs = byId("tabs", HTMLElement);
const add = byId("add-file", HTMLButtonElement);
const remove = byId("remove-file", HTMLButtonElement);
const dialog = byId("file-dialog", HTMLDialogElement);
const field = byId("file-name", HTMLInputElement);

/** A file is a module, named by its stem. */
function objection(name: string, taken: string[]): string {
  const module = (file: string): string => file.replace(/\.(ml|stilt|mml)$/, "").toLowerCase();
  if (!/^[A-Za-z]\w*\.(ml|mli|stilt|mml)$/.test(name)) return "A name is letters, digits and _, and ends in .stilt, .ml, .mli or .mml.";
  return taken.some((other) => module(other) === module(name)) ? "There is a file for that module already." : "";
}

export function showFiles(desk: Desk, shown: number): void {
  const { files, language } = desk.work;
  const tab = (name: string, index: number): HTMLElement => {
    const onclick = (): void => desk.editor.switchTo(index);
    return Object.assign(element("button", "", name), { onclick, ariaPressed: String(index === shown) });
  };
  const hadFocus = tabs.contains(document.activeElement);
  const buttons = files.map((file, index) => tab(file.name, index));
  tabs.replaceChildren(...buttons);
  if (hadFocus) buttons[shown]?.focus();
  add.disabled = files.length >= MAX_FILES;
  remove.hidden = shown === 0;
  add.onclick = (): void => {
    Object.assign(field, { value: "", placeholder: `shapes.${language}` });
    field.setCustomValidity("");
    dialog.returnValue = "";
    dialog.showModal();
  };
  const typed = (): string => field.value.trim().replace(/^\w+$/, `$&.${language}`);
  field.oninput = (): void => field.setCustomValidity(objection(typed(), files.map((file) => file.name)));
  dialog.onclose = (): void => {
    if (dialog.returnValue !== "add") return;
    desk.change({ files: [...desk.work.files, { name: typed(), text: "" }] });
    desk.editor.switchTo(files.length);
    desk.editor.focus();
  };
  remove.onclick = (): void => {
    const work = { ...desk.work, files: desk.work.files.filter((_, index) => index !== shown) };
    if (!desk.open({ ...desk.draft, work, id: "" }, { edited: true })) return;
    announce(`${files[shown]?.name} is removed. The version that has it is kept under “Your programs”.`);
  };
}
