import { button, element } from "./dom.js";
import { highlighted, type Language } from "./highlight.js";

const CONFIRMATION_MILLISECONDS = 1500;

async function copy(code: HTMLElement, control: HTMLElement): Promise<void> {
  try {
    await navigator.clipboard.writeText(code.textContent);
    control.textContent = "Copied";
  } catch {
    // A page that is not served securely has no clipboard.
    getSelection()?.selectAllChildren(code);
    control.textContent = "Selected";
  }
  setTimeout(() => (control.textContent = "Copy"), CONFIRMATION_MILLISECONDS);
}

export function codeBlock(text: string, language: Language): HTMLElement {
  const code = element("pre", "code", ...highlighted(text, language));
  const control = button("Copy", () => void copy(code, control));
  control.ariaLive = "polite";
  return element("div", "code-block", code, control);
}
