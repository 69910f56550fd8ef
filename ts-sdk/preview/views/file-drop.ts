import { byId } from "./dom.js";

function carriesFiles(event: DragEvent): boolean {
  return event.dataTransfer?.types.includes("Files") ?? false;
}

/** A file may be dropped anywhere on the page, or picked. */
export function watchForFiles(onFile: (file: File) => void): void {
  const picker = byId<HTMLInputElement>("file");
  const veil = byId("drop");
  byId("open").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    if (picker.files?.[0]) onFile(picker.files[0]);
    // The same file may be picked again once it has changed.
    picker.value = "";
  });
  document.addEventListener("dragover", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    veil.hidden = false;
  });
  veil.addEventListener("dragleave", () => (veil.hidden = true));
  document.addEventListener("drop", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    veil.hidden = true;
    if (event.dataTransfer?.files[0]) onFile(event.dataTransfer.files[0]);
  });
}
