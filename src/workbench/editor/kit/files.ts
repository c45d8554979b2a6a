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

/** A button that asks for a file, and calls back only if one is chosen. */
export function openButton(label: string, accept: string, onChosen: (file: File) => void): HTMLButtonElement {
  const choose = (): void => {
    const input = element("input", { type: "file", accept });
    input.onchange = (): void => input.files?.[0] && onChosen(input.files[0]);
    input.click();
  };
  return button(label, choose, "folder-open-o");
}

/** Calls back with a file that is dropped on `area`, or pasted while the pointer or the focus is in it. */
export function onFileGiven(area: HTMLElement, take: (file: File) => void): void {
  const claim = (event: Event, data: DataTransfer | null): void => {
    if (!data?.types.includes("Files")) return;
    // The editor would take it for a flow to import.
    event.preventDefault();
    event.stopPropagation();
    if (data.files[0] && (event.type === "drop" || event.type === "paste")) take(data.files[0]);
  };
  for (const type of ["dragenter", "dragover", "drop"] as const)
    area.addEventListener(type, (event) => claim(event, event.dataTransfer));
  document.addEventListener(
    "paste",
    (event) => area.matches(":hover, :focus-within") && claim(event, event.clipboardData),
    true,
  );
}
