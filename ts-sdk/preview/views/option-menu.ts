import { isEditable } from "../../src/preview/editable.js";
import type { Caller } from "../core.js";
import { byId, element, fill } from "./dom.js";
import type { Editor } from "./editor.js";

interface OptionGroup {
  title: string;
  options: { names: string[]; values: string; meaning: string }[];
}

const CHOOSING_KEY = /^(Arrow\w+|Page\w+|Home|End|\w)$/;

/** The rule has a field of its own. */
function isOffered(name: string): boolean {
  return isEditable(name) && name !== "workerHost";
}

function groupOf({ title, options }: OptionGroup): HTMLOptGroupElement {
  const group = element("optgroup", "");
  group.label = title;
  for (const { names, values, meaning } of options) {
    const [name = ""] = names;
    if (!isOffered(name)) continue;
    const item = group.appendChild(new Option(values ? `${name}: ${values}` : name, name));
    item.title = meaning.replace(/\[(.*?)\]\(.*?\)/g, "$1");
  }
  return group;
}

/** On a closed menu, an arrow or a letter would choose at once, and no later option could be reached. */
function openOnKeys(menu: HTMLSelectElement): void {
  if (!("showPicker" in HTMLSelectElement.prototype)) return;
  menu.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || !CHOOSING_KEY.test(event.key)) return;
    event.preventDefault();
    menu.showPicker();
  });
}

/** Offers the options that bear on a plan, as the core describes them. Choosing one starts its line. */
export function makeOptionMenu(core: Caller, editor: Editor): void {
  const menu = byId<HTMLSelectElement>("add-option");
  const groups = core.call<{ groups: OptionGroup[] }>("options").groups.map(groupOf);
  fill(menu, new Option("Add an option", ""), ...groups.filter((group) => group.hasChildNodes()));
  openOnKeys(menu);
  menu.addEventListener("change", () => {
    const name = menu.value;
    if (!editor.text.includes(`${name}=`)) editor.text = `${editor.text.trim()}\n${name}=`.trimStart();
    const place = editor.text.indexOf(`${name}=`) + name.length + 1;
    menu.value = "";
    editor.area.focus();
    editor.area.setSelectionRange(place, place);
  });
}
