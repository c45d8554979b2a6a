import { asError } from "../../../src/base/errors";
import { type Fields, UNRESOLVED_VARIABLE } from "../../../src/base/validate";
import { allCameras } from "../../../src/workbench/editor/flow/camera-nodes";
import { sleep } from "../../../src/workbench/editor/kit/sleep";
import { OPEN_WORKBENCH } from "../../../src/workbench/editor/open-event";
import "./form.css";

const TRAY_SLIDE_MS = 400;

/** A text of the node's own locale file. */
const textOf = (node: EditorNode, key: string): string => node._(`${node.type.replace("avrcam-", "")}.${key}`);

/** What the nodes on the palette have in common. */
export const PALETTE_LOOK = {
  category: "AVRcam",
  color: "#f3b567",
  inputs: 1,
  onadd(this: EditorNode): void {
    const [only, other] = allCameras().filter(({ z, d }) => !d && (!z || z === RED.workspaces.active()));
    if (only && !other) this.camera ||= only.id;
  },
  label(this: EditorNode): string {
    return this.name || textOf(this, "label");
  },
  labelStyle(this: EditorNode): string {
    return this.name ? "node_label_italic" : "";
  },
};

export const NAME_AND_CAMERA: Record<string, EditorProperty> = {
  name: { value: "" },
  camera: { value: "", type: "avrcam-config", required: true },
};

/** Each node's form. While that is open, its fields are more current than the node's properties. */
const openForms = new WeakMap<EditorNode, JQuery>();

function inputOf(node: EditorNode, key: string): JQuery {
  const form = openForms.get(node);
  return form?.[0]?.isConnected
    ? form.find(`#node-input-${key}, #node-config-input-${key}, #${node.type}-${key}`)
    : $();
}

function leftOutValueOf(node: EditorNode, key: string): unknown {
  const property = node._def.defaults[key];
  return property?.leftOut ?? property?.value;
}

/** A setting as the user sees it now. */
export function current(node: EditorNode, key: string): unknown {
  const input = inputOf(node, key);
  return input.length > 0 ? input.val() : (node[key] ?? leftOutValueOf(node, key));
}

/** The config node that the user sees chosen now. */
export const cameraOf = (node: EditorNode): EditorNode | undefined =>
  RED.nodes.node(String(current(node, "camera"))) ?? undefined;

/** A property that is validated by the reader that the runtime uses, while `applies` says that it matters. */
export function checked(
  value: unknown,
  read: (given: unknown, node: EditorNode) => unknown,
  applies?: (node: EditorNode) => boolean,
): EditorProperty {
  return {
    value,
    validate(given, _options): true | string {
      if (applies?.(this) === false || (typeof given === "string" && UNRESOLVED_VARIABLE.test(given))) return true;
      try {
        read(given, this);
        return true;
      } catch (thrown) {
        // A reader names a setting by its key, and the form by its label.
        return asError(thrown).message.replace(/^[a-z]\w+/, (key) => {
          const label = textOf(this, `fields.${key}`);
          return label.includes(".fields.") ? key : `"${label}"`;
        });
      }
    },
  };
}

/** Properties with these defaults, each validated by a reader of all the node's settings. */
export function checkedBy(read: (fields: Fields) => unknown, defaults: Fields): Record<string, EditorProperty> {
  return Object.fromEntries(
    Object.entries(defaults).map(([key, value]) => [key, checked(value, (given) => read({ [key]: given }))]),
  );
}

export function when(key: string, value: string): (node: EditorNode) => boolean {
  return (node) => current(node, key) === value;
}

/**
 * Saves every open form first, since one locks the Deploy button and would overwrite what is taught.
 * There may be two: a camera's form lies on top of a node's.
 */
async function saveAndOpenWorkbench(node: EditorNode): Promise<void> {
  const camera = node._def.category === "config" ? node.id : current(node, "camera");
  for (let open = $(".red-ui-tray").length; open > 0; open--) {
    const closed = sleep(TRAY_SLIDE_MS);
    RED.actions.invoke("core:confirm-edit-tray");
    await closed;
  }
  RED.events.emit(OPEN_WORKBENCH, camera);
}

/**
 * Shows the default of each setting that an imported flow left out, and from then on only the rows that apply:
 * `data-when="connection=serial|tcp engine=firmware"` needs all of its conditions, and ` or ` parts alternatives.
 */
export function prepareForm(node: EditorNode): void {
  const form = $(node._def.category === "config" ? "#node-config-dialog-edit-form" : "#dialog-form");
  openForms.set(node, form);
  for (const [key, { type }] of Object.entries(node._def.defaults)) {
    const value = leftOutValueOf(node, key);
    const input = inputOf(node, key);
    if (type || (node[key] !== undefined && !(input.is("select") && input.val() === null))) continue;
    // A list must also be able to hold a value that it does not offer, such as an environment variable.
    if (node[key]) input.append(new Option(String(node[key])));
    if (typeof value === "boolean") input.prop("checked", value);
    else input.val(String(node[key] || value));
  }
  const holds = (condition: string): boolean => {
    const [key = "", values = ""] = condition.split("=");
    return values.split("|").includes(String(current(node, key)));
  };
  const showRows = (): void => {
    for (const row of form.find("[data-when]"))
      row.style.display = (row.dataset.when ?? "").split(" or ").some((all) => all.split(" ").every(holds))
        ? ""
        : "none";
    form.find("input[type=text]").trigger("change");
  };
  form.find(".avrcam-open-workbench").on("click", () => void saveAndOpenWorkbench(node));
  form.on("change", "select", showRows);
  showRows();
}

/**
 * Opens and saves a node's form. `prepare` fills the controls that are the node's own, and returns what reads their
 * settings. One that the user has not touched is to be saved as it came, a variable included.
 */
export function formWith(prepare?: (node: EditorNode) => (() => Fields) | undefined): Partial<EditorNodeType> {
  let readOwn: (() => Fields) | undefined;
  return {
    oneditprepare(): void {
      prepareForm(this);
      readOwn = prepare?.(this);
    },
    oneditsave(): void {
      Object.assign(this, readOwn?.());
    },
  };
}
