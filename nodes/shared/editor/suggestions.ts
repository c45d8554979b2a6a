import type { PortChoice } from "../../../src/core/link/list-ports";

export interface Suggestion {
  value: string;
  note: string;
}

/** Offers a list under a text field, which still takes any text. */
export function suggest(input: JQuery, suggestions: readonly Suggestion[]): void {
  const search = (text: string): { value: string; label: JQuery }[] =>
    suggestions
      .filter(({ value, note }) => `${value} ${note}`.toLowerCase().includes(text.toLowerCase()))
      .map(({ value, note }) => ({ value, label: $("<span>").text(note ? `${value} (${note})` : value) }));
  input.autoComplete({ minLength: 0, search });
}

export function suggestPorts(input: JQuery): void {
  $.getJSON("avrcam/ports").done((ports: PortChoice[]) => {
    suggest(
      input,
      ports.map(({ path, label }) => ({ value: path, note: label })),
    );
  });
}
