import type { Rgb } from "../../../vision/pixels/picture";
import "./kit.css";

export type Child = Node | string;

/** Makes an element. Text children stay text: nothing here takes HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML">> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function row(...children: Child[]): HTMLDivElement {
  return element("div", { className: "avrcam-row" }, ...children);
}

export function icon(name: string): HTMLElement {
  return element("i", { className: `fa fa-${name}`, ariaHidden: "true" });
}

export function button(label: string, onclick: () => void, iconName?: string): HTMLButtonElement {
  const children = iconName ? [icon(iconName), " ", label] : [label];
  return element("button", { type: "button", className: "red-ui-button avrcam-button", onclick }, ...children);
}

export function iconButton(label: string, onclick: () => void, iconName: string): HTMLButtonElement {
  return element(
    "button",
    { type: "button", className: "red-ui-button avrcam-button", title: label, ariaLabel: label, onclick },
    icon(iconName),
  );
}

/** The one thing to do next. */
export function primary(made: HTMLButtonElement): HTMLButtonElement {
  made.classList.add("primary");
  return made;
}

export function numberInput(label: string): HTMLInputElement {
  return element("input", {
    type: "number",
    step: "any",
    className: "avrcam-grow",
    placeholder: label,
    ariaLabel: label,
  });
}

export function cssColor([red, green, blue]: Rgb): string {
  return `rgb(${red} ${green} ${blue})`;
}

export function titled<T extends HTMLElement>(made: T, title: string): T {
  made.title = title;
  return made;
}

export function checkbox(
  content: string,
  onChange: (isChecked: boolean) => void,
): { element: HTMLElement; input: HTMLInputElement; label: HTMLElement } {
  const input = element("input", { type: "checkbox" });
  input.onchange = (): void => onChange(input.checked);
  const label = element("span", {}, content);
  return { element: element("label", { className: "avrcam-check" }, input, label), input, label };
}

/** Leaves a text alone that has not changed, so that it can be selected and is not announced again. */
export function setText(target: HTMLElement, content: string): void {
  if (target.textContent !== content) target.textContent = content;
}

/** Changes what a button made by `button` says. */
export function relabel(target: HTMLButtonElement, label: string, iconName: string): void {
  if (target.textContent !== ` ${label}`) target.replaceChildren(icon(iconName), " ", label);
}

/** Fills a list with `[value, label]` choices. An unchanged list is left alone, since it may be open. */
export function setChoices(
  select: HTMLSelectElement,
  choices: readonly (readonly [string, string])[],
  wanted = select.value,
): void {
  const shown = Array.from(select.options, ({ value, textContent }) => [value, textContent]);
  if (JSON.stringify(shown) !== JSON.stringify(choices)) {
    select.replaceChildren(...choices.map(([value, label]) => new Option(label, value)));
  }
  if (choices.some(([value]) => value === wanted)) select.value = wanted;
}

/** A part of the workbench that folds away. */
export function section(title: string, ...children: Child[]): HTMLDetailsElement {
  return element(
    "details",
    {},
    element("summary", {}, title),
    element("div", { className: "avrcam-stack" }, ...children),
  );
}
