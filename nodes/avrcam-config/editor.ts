import { readOr } from "../../src/base/validate";
import { DEFAULT_LAG } from "../../src/core/camera/packet-objects";
import { BAUD_RATE } from "../../src/core/protocol/messages";
import { SENSOR_SWITCHES, type SensorSettings } from "../../src/core/protocol/registers";
import { readFloor } from "../../src/core/tracking/floor";
import { DEFAULT_FIELD_OF_VIEW } from "../../src/core/tracking/locate";
import { abilitiesOf, readSetting } from "../../src/settings";
import { DEFAULT_COLORS } from "../../src/vision/color/color";
import { ColorEditor } from "../../src/workbench/editor/colors/color-editor";
import { checked, current, prepareForm, when } from "../common/editor/form";
import { suggestPorts, suggestRecordings } from "../common/editor/suggestions";

/** What the open form has changed. Settings that it has not touched are saved as they came, a variable included. */
let edits: { colors?: unknown; sensor?: SensorSettings } = {};

function takesHueColors(node: EditorNode): boolean {
  return abilitiesOf({ connection: current(node, "connection"), engine: current(node, "engine") }).hueColors;
}

function checkColors(value: unknown, node: EditorNode): void {
  const colors = readSetting.colors(value);
  if (!takesHueColors(node)) colors.toMap();
}

function prepareColors(node: EditorNode): void {
  const editor: ColorEditor = new ColorEditor((isSelectionOnly) => {
    if (!isSelectionOnly) edits.colors = editor.colors;
  });
  editor.show(readOr(() => readSetting.colors(node.colors).colors, []));
  $("#avrcam-config-colors").append(editor.element);
  $("#node-config-input-connection, #node-config-input-engine")
    .on("change", () => editor.setAllowsHue(takesHueColors(node)))
    .trigger("change");
}

function prepareSensor(node: EditorNode): void {
  const sensor = readOr(() => readSetting.sensor(node.sensor), {});
  for (const key of SENSOR_SWITCHES) {
    const select = $(`#avrcam-config-${key}`).val(String(sensor[key] ?? ""));
    select.on("change", () => {
      edits.sensor = readSetting.sensor({ ...(edits.sensor ?? sensor), [key]: select.val() });
    });
  }
}

RED.nodes.registerType("avrcam-config", {
  category: "config",
  icon: "avrcam-config.svg",
  defaults: {
    name: { value: "" },
    connection: { value: "virtual" },
    path: checked("", readSetting.path, when("connection", "serial")),
    baudRate: checked(BAUD_RATE, readSetting.baudRate, when("connection", "serial")),
    host: checked("", readSetting.host, when("connection", "tcp")),
    port: checked("", readSetting.port, when("connection", "tcp")),
    engine: { value: "precise", leftOut: "firmware" },
    faithful: { value: false },
    recording: checked("", readSetting.recording, when("connection", "replay")),
    loop: { value: false },
    speed: checked(1, readSetting.speed, when("connection", "replay")),
    mode: checked("", readSetting.mode),
    passive: { value: false },
    colors: checked(DEFAULT_COLORS, checkColors),
    sensor: checked({}, readSetting.sensor),
    fieldOfView: checked(DEFAULT_FIELD_OF_VIEW, readSetting.fieldOfView),
    floor: checked([], readFloor),
    lag: checked(DEFAULT_LAG, readSetting.lag),
  },
  label(): string {
    const addresses: Record<string, unknown> = {
      serial: this.path,
      tcp: `${this.host}:${this.port}`,
      replay: this.recording,
    };
    return this.name || String(addresses[String(this.connection)] || this._("config.virtualCamera"));
  },
  oneditprepare(): void {
    edits = {};
    prepareForm(this);
    prepareColors(this);
    prepareSensor(this);
    suggestPorts($("#node-config-input-path"));
    suggestRecordings($("#node-config-input-recording"));
  },
  oneditsave(): void {
    Object.assign(this, edits);
  },
});
