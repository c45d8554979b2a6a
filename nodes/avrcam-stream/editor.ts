import { readOr } from "../../src/base/validate";
import { readStreamSettings } from "../../src/stream/settings";
import { freeStreamPath } from "../../src/workbench/editor/flow/camera-nodes";
import { button, div, field, row } from "../../src/workbench/editor/kit/dom";
import { checkedBy, current, formWith, NAME_AND_CAMERA, PALETTE_LOOK } from "../common/editor/form";

const COPIED = "node-red-contrib-avrcam/avrcam-stream:stream.copied";

const pathOf = (node: EditorNode): string =>
  readOr(() => `${readStreamSettings({ path: current(node, "path") }).path}.mjpg`, "");

const withoutEndSlash = (path: unknown): string => String(path || "").replace(/\/$/, "");

/** Whatever stands before Node-RED's own path in the editor's address is a proxy's, as in Home Assistant. */
function addressOfNodes(): string {
  const [shown, own] = [withoutEndSlash(location.pathname), withoutEndSlash(RED.settings.avrcamStreamAdminRoot)];
  const proxyPath = shown.endsWith(own) ? shown.slice(0, shown.length - own.length) : "";
  return location.origin + proxyPath + withoutEndSlash(RED.settings.httpNodeRoot);
}

function prepareAddress(node: EditorNode): undefined {
  const address = field(node._("stream.address"), { readOnly: true, placeholder: "" });
  const copyAddress = (): void => RED.clipboard.copyText(address.value, $(copy), COPIED);
  const copy = button(node._("stream.copy"), copyAddress, "clone");
  const open = button(node._("stream.open"), () => window.open(address.value, "_blank", "noopener"), "external-link");
  const show = (): void => {
    address.value = pathOf(node) && addressOfNodes() + pathOf(node);
    copy.disabled = open.disabled = address.value === "";
  };
  $("#avrcam-stream-address").append(div("avrcam-ui", row(address, copy, open)));
  $("#node-input-path").on("input", show);
  show();
}

RED.nodes.registerType("avrcam-stream", {
  ...PALETTE_LOOK,
  icon: "avrcam-stream.svg",
  paletteLabel: "stream",
  inputs: 0,
  outputs: 0,
  defaults: { ...NAME_AND_CAMERA, ...checkedBy(readStreamSettings, { ...readStreamSettings({}) }) },
  onadd(): void {
    PALETTE_LOOK.onadd.call(this);
    this.path = freeStreamPath(String(this.path), this);
  },
  label(): string {
    return this.name || pathOf(this) || "stream";
  },
  ...formWith(prepareAddress),
});
