import type { PortChoice } from "../../../src/core/link/list-ports";
import type { RecordingFile } from "../../../src/core/recordings/folder";

interface Suggestion {
  value: string;
  note: string;
}

/** Offers a list under a text field, which still takes any text. */
function suggest(input: JQuery, suggestions: readonly Suggestion[]): void {
  const search = (text: string): { value: string; label: JQuery }[] =>
    suggestions
      .filter(({ value, note }) => `${value} ${note}`.toLowerCase().includes(text.toLowerCase()))
      .map(({ value, note }) => ({ value, label: $("<span>").text(note ? `${value} (${note})` : value) }));
  input.autoComplete({ minLength: 0, search });
}

export function suggestRecordings(input: JQuery): void {
  $.getJSON("avrcam/recordings").done((files: RecordingFile[]) => {
    suggest(
      input,
      files.map(({ name }) => ({ value: name, note: "" })),
    );
  });
}

export function suggestPorts(input: JQuery): void {
  $.getJSON("avrcam/ports").done((ports: PortChoice[]) => {
    suggest(
      input,
      ports.map(({ path, label }) => ({ value: path, note: label })),
    );
  });
}
