import { button } from "./dom.js";

const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

/** Fills a tab list, whose first tab is chosen. The arrow keys move within it. */
export function makeTabs<Name extends string>(
  list: HTMLElement,
  names: readonly Name[],
  onChoice: (name: Name) => void,
): void {
  const tabs = names.map((name, index) => button(name, () => choose(index)));

  function mark(chosen: number): void {
    for (const [index, tab] of tabs.entries()) {
      tab.role = "tab";
      tab.ariaSelected = String(index === chosen);
      tab.tabIndex = index === chosen ? 0 : -1;
    }
  }

  function choose(index: number): void {
    mark(index);
    tabs[index]?.focus();
    onChoice(names[index] as Name);
  }

  list.addEventListener("keydown", ({ key, target }) => {
    const step = STEPS[key];
    if (step) choose((tabs.indexOf(target as HTMLButtonElement) + step + tabs.length) % tabs.length);
  });
  mark(0);
  list.append(...tabs);
}
