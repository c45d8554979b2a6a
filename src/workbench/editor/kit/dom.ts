import type { Rgb } from "../../../vision/pixels/picture";
import "./kit.css";

export type Child = Node | string;
type Choice = readonly [value: string, label: string];
type Properties<Made> = Partial<Omit<Made, "innerHTML" | "outerHTML">>;

const BUTTON = { type: "button", className: "red-ui-button avrcam-button" } as const;
const TONES = {
  hint: "avrcam-hint",
  error: "avrcam-error",
  warning: "avrcam-error avrcam-warning",
  news: "avrcam-error avrcam-news",
};
export type Tone = keyof typeof TONES;

/** Makes an element. Text children stay text: nothing here takes HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Properties<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function div(className: string, ...children: Child[]): HTMLDivElement {
  return element("div", { className }, ...children);
}

export function span(className: string, ...children: Child[]): HTMLSpanElement {
  return element("span", { className }, ...children);
}

export function row(...children: Child[]): HTMLDivElement {
  return div("avrcam-row", ...children);
}

export function stack(...children: Child[]): HTMLDivElement {
  return div("avrcam-stack", ...children);
}

/** It takes no room while it is empty. */
export function paragraph(tone: Tone, content = ""): HTMLParagraphElement {
  return element("p", { className: TONES[tone] }, content);
}

export function icon(name: string): HTMLElement {
  return element("i", { className: `fa fa-${name}`, ariaHidden: "true" });
}

export function button(label: string, onclick: () => void, iconName?: string): HTMLButtonElement {
  const children = iconName ? [icon(iconName), " ", label] : [label];
  return element("button", { ...BUTTON, onclick }, ...children);
}

export function iconButton(label: string, onclick: () => void, iconName: string): HTMLButtonElement {
  return element("button", { ...BUTTON, title: label, ariaLabel: label, onclick }, icon(iconName));
}

/** The one thing to do next. */
export function primary(made: HTMLButtonElement): HTMLButtonElement {
  made.classList.add("primary");
  return made;
}

/** A text field that fills its row, and shows its label while it is empty. */
export function field(label: string, properties: Properties<HTMLInputElement> = {}): HTMLInputElement {
  const labeled = { placeholder: label, ariaLabel: label };
  return element("input", { type: "text", className: "avrcam-grow", ...labeled, ...properties });
}

export function numberInput(label: string, placeholder = label): HTMLInputElement {
  return field(label, { type: "number", step: "any", placeholder });
}

export function slider(label: string, min: number, max: number, step = 1): HTMLInputElement {
  return element("input", { type: "range", min: `${min}`, max: `${max}`, step: `${step}`, ariaLabel: label });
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
  onChange?: (isChecked: boolean) => void,
  checked = false,
): { element: HTMLElement; input: HTMLInputElement; label: HTMLElement } {
  const input = element("input", { type: "checkbox", checked });
  input.onchange = (): void => onChange?.(input.checked);
  const label = element("span", {}, content);
  return { element: element("label", { className: "avrcam-check" }, input, label), input, label };
}

/** Leaves a text alone that has not changed, so that it can be selected and is not announced again. */
export function setText(target: HTMLElement, content: string): void {
  if (target.textContent !== content) target.textContent = content;
}

/** Changes what a `paragraph` says. */
export function say(target: HTMLElement, tone: Tone, content: string): void {
  target.className = TONES[tone];
  setText(target, content);
}

/** Changes what a button made by `button` says. */
export function relabel(target: HTMLButtonElement, label: string, iconName: string): void {
  if (target.textContent !== ` ${label}`) target.replaceChildren(icon(iconName), " ", label);
}

const shownStates = new WeakMap<HTMLElement, string>();

/** Makes the children anew only when `state`, which is plain data, has changed: the user may be at work in them. */
export function setChildren(target: HTMLElement, state: unknown, make: () => Child[]): void {
  if (shownStates.get(target) === JSON.stringify(state)) return;
  shownStates.set(target, JSON.stringify(state));
  target.replaceChildren(...make());
}

/** Fills a list. An unchanged one is left alone, since it may be open. */
export function setChoices(select: HTMLSelectElement, choices: readonly Choice[], wanted = select.value): void {
  setChildren(select, choices, () => choices.map(([value, label]) => new Option(label, value)));
  if (choices.some(([value]) => value === wanted)) select.value = wanted;
}

/** A part of the workbench that folds away. */
export function section(
  title: string,
  properties: Properties<HTMLDetailsElement>,
  ...children: Child[]
): HTMLDetailsElement {
  return element("details", properties, element("summary", {}, title), stack(...children));
}
