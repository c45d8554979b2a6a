import { button, element, titled } from "./dom";
import { text } from "./text";

const REVOKE_AFTER_MS = 60_000;

export function saveFile(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content]));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), REVOKE_AFTER_MS);
}

export function saveButton(format: string, save: () => void): HTMLButtonElement {
  return titled(button(format, save, "download"), text("view.saveAs", { format }));
}

/** Calls back only if a file is chosen. */
export function chooseFile(accept: string, onChosen: (file: File) => void): void {
  const input = element("input", { type: "file", accept });
  input.onchange = (): void => {
    const file = input.files?.[0];
    if (file) onChosen(file);
  };
  input.click();
}
