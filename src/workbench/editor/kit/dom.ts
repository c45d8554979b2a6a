import type { Rgb } from "../../../core/color/color";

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

export function cssColor([red, green, blue]: Rgb): string {
  return `rgb(${red} ${green} ${blue})`;
}
