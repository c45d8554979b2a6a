import type { PortChoice } from "../../../src/core/link/list-ports";
import type { RecordingFile } from "../../../src/core/recordings/folder";

/** Offers a list under a text field, which still takes any text. The editor's own would replace that text on Tab. */
function suggest<T>(input: JQuery, route: string, optionOf: (found: T) => HTMLOptionElement): void {
  const id = `${input.attr("id")}-choices`;
  $.getJSON(route).done((all: T[]) => input.attr("list", id).after($("<datalist>", { id }).append(all.map(optionOf))));
}

export function suggestRecordings(input: JQuery): void {
  suggest<RecordingFile>(input, "avrcam/recordings", ({ name }) => new Option("", name));
}

export function suggestPorts(input: JQuery): void {
  suggest<PortChoice>(input, "avrcam/ports", ({ path, label }) => new Option(label, path));
}
