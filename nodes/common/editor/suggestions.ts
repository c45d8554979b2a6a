import type { PortChoice } from "../../../src/core/link/list-ports";
import type { RecordingFile } from "../../../src/core/recordings/folder";

interface Suggestion {
  value: string;
  note: string;
}

/** Offers a list under a text field, which still takes any text. The editor's own would replace that text on Tab. */
function suggest(input: JQuery, suggestions: readonly Suggestion[]): void {
  const id = `${input.attr("id")}-choices`;
  const options = suggestions.map(({ value, note }) => new Option(note, value));
  input.attr("list", id).after($("<datalist>", { id }).append(options));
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
