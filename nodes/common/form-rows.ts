// The markup of the nodes' forms. The build runs it, and puts the result into each node's HTML file.

/** The part of a node's locale file that decides which rows have a placeholder, a unit or choices. */
interface FormTexts {
  placeholders?: Record<string, string>;
  units?: Record<string, string>;
  choices?: Record<string, Record<string, string>>;
}

interface Form {
  /** The top key in the locale file. */
  scope: string;
  idPrefix: string;
  texts: FormTexts;
}

export type Row = (form: Form) => string;

interface RowOptions {
  /** Conditions on other settings, as `prepareForm` reads them. */
  when?: string;
  /** For a control that the node's editor fills and saves itself. */
  id?: string;
}

const attributes = (values: Record<string, string | undefined>): string =>
  Object.entries(values)
    .map(([name, value]) => (value === undefined ? "" : ` ${name}="${value}"`))
    .join("");

const tag = (name: string, values: Record<string, string | undefined>, content = ""): string =>
  `<${name}${attributes(values)}>${content}</${name}>`;

const localized = (key: string, className?: string): string => tag("span", { class: className, "data-i18n": key });

const fieldRow = (content: string, when?: string): string =>
  tag("div", { class: "form-row avrcam-field", "data-when": when }, content);

function labelled(key: string, icon: string, options: RowOptions, control: (id: string, form: Form) => string): Row {
  return (form) => {
    const id = options.id ?? `${form.idPrefix}${key}`;
    const caption = `<i class="fa fa-${icon}"></i> ${localized(`${form.scope}.fields.${key}`)}`;
    const unit = form.texts.units?.[key] ? localized(`${form.scope}.units.${key}`, "avrcam-unit") : "";
    return fieldRow(tag("label", { for: id }, caption) + control(id, form) + unit, options.when);
  };
}

/** A text field. One that has a unit is as narrow as a number. */
export function field(key: string, icon: string, options: RowOptions & { type?: "password" } = {}): Row {
  return labelled(key, icon, options, (id, { scope, texts }) => {
    const placeholder = texts.placeholders?.[key] && `[placeholder]${scope}.placeholders.${key}`;
    const narrow = texts.units?.[key] && "avrcam-number";
    return `<input${attributes({ type: options.type ?? "text", id, class: narrow, "data-i18n": placeholder })}>`;
  });
}

/** A list of the locale file's `choices` for the key, or for `from`. The choice "unset" is the empty value. */
export function choice(key: string, icon: string, options: RowOptions & { from?: string } = {}): Row {
  const list = options.from ?? key;
  return labelled(key, icon, options, (id, { scope, texts }) => {
    const choices = Object.keys(texts.choices?.[list] ?? {}).map((value) =>
      tag("option", { value: value === "unset" ? "" : value, "data-i18n": `${scope}.choices.${list}.${value}` }),
    );
    return tag("select", { id }, choices.join(""));
  });
}

/** A label beside a place that the node's editor fills. */
export function custom(key: string, icon: string, options: RowOptions & { id: string }): Row {
  return labelled(key, icon, options, (id) => tag("div", { id }));
}

export function check(key: string, { when }: RowOptions = {}): Row {
  return ({ scope, idPrefix }) => {
    const box = `<input type="checkbox" id="${idPrefix}${key}"> ${localized(`${scope}.fields.${key}`)}`;
    return fieldRow(tag("label", { class: "avrcam-check" }, box), when);
  };
}

export function heading(key: string, { when }: RowOptions = {}): Row {
  return ({ scope }) =>
    tag("h4", { class: "avrcam-heading", "data-when": when, "data-i18n": `${scope}.headings.${key}` });
}

/** With no key, the node's editor sets the text. */
export function tip(key: string | undefined, { when, id }: RowOptions = {}): Row {
  return ({ scope }) =>
    tag("div", { class: "form-tips avrcam-tip", id, "data-when": when, "data-i18n": key && `${scope}.${key}` });
}

/** A place as wide as the form, which the node's editor fills. */
export function slot(id: string): Row {
  return () => tag("div", { class: "form-row", id });
}

function workbenchRow(): string {
  const key = "node-red-contrib-avrcam/avrcam-config:form.workbench";
  const button = { type: "button", class: "red-ui-button avrcam-open-workbench", "data-i18n": `[title]${key}Title` };
  return fieldRow(tag("button", button, `<i class="fa fa-crosshairs"></i> ${localized(key)}`));
}

/** Every form starts with the node's name, its camera unless it is one, and the way to the workbench. */
export function renderForm(type: string, ownRows: readonly Row[], locale: Record<string, FormTexts>): string {
  const scope = type.replace("avrcam-", "");
  const isCamera = scope === "config";
  const form = { scope, idPrefix: isCamera ? "node-config-input-" : "node-input-", texts: locale[scope] ?? {} };
  const rows = [field("name", "tag"), ...(isCamera ? [] : [field("camera", "video-camera")]), workbenchRow, ...ownRows];
  return `<script type="text/html" data-template-name="${type}">\n${rows.map((row) => row(form)).join("\n")}\n</script>\n`;
}
