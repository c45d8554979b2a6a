import { readOr } from "../../src/base/validate";
import type { Abilities } from "../../src/core/camera/abilities";
import { DEFAULT_LAG } from "../../src/core/camera/packet-objects";
import { BAUD_RATE } from "../../src/core/protocol/messages";
import { SENSOR_SWITCHES, type SensorSettings } from "../../src/core/protocol/registers";
import { readFloor } from "../../src/core/tracking/floor";
import { DEFAULT_FIELD_OF_VIEW } from "../../src/core/tracking/locate";
import { abilitiesOf, readSetting } from "../../src/settings";
import type { Color } from "../../src/vision/color/color";
import { readMarkers } from "../../src/vision/color/markers";
import { renamed, renamesBetween } from "../../src/vision/color/names";
import { isStarter } from "../../src/vision/color/starters";
import { ColorEditor } from "../../src/workbench/editor/colors/color-editor";
import { colorsOf, renameInFollowers } from "../../src/workbench/editor/flow/camera-nodes";
import { FlowEdit } from "../../src/workbench/editor/flow/flow-edit";
import { checked, current, formWith, when } from "../common/editor/form";
import { suggestPorts, suggestRecordings } from "../common/editor/suggestions";

function abilitiesInForm(node: EditorNode): Abilities {
  return abilitiesOf({ connection: current(node, "connection"), engine: current(node, "engine") });
}

function checkColors(value: unknown, node: EditorNode): void {
  const colors = readSetting.colors(value);
  if (!abilitiesInForm(node).hueColors) colors.toMap();
}

function prepareColors(node: EditorNode): () => unknown {
  const saved = colorsOf(node) ?? [];
  const wasReal = abilitiesOf(node).port;
  const chosen = saved.filter((color) => !isStarter(color));
  let usable: readonly Color[] = saved;
  let edited: readonly Color[] | undefined;
  /** From each color's name when the form opened to its name now. */
  const renames = new Map(saved.map(({ name }) => [name, name]));
  const warnOfFirstWrite = (): void => {
    const isFirstWrite = abilitiesInForm(node).port && editor.colors.length > 0 && (!wasReal || saved.length === 0);
    $("#avrcam-config-first-write").text(isFirstWrite ? node._("config.firstWrite") : "");
  };
  const editor: ColorEditor = new ColorEditor((isSelectionOnly) => {
    if (isSelectionOnly) return;
    edited = editor.colors;
    const colors = readOr(() => readSetting.colors(editor.colors).colors, usable);
    const step = renamesBetween(usable, colors);
    for (const [first, last] of renames) renames.set(first, renamed([last], step)[0]!);
    usable = colors;
    warnOfFirstWrite();
  });
  editor.show(saved);
  $("#avrcam-config-colors").append(editor.element);
  $("#node-config-input-connection, #node-config-input-engine")
    .on("change", () => {
      const { hueColors, port } = abilitiesInForm(node);
      // Colors that the user did not choose must not replace those that are stored in a real camera.
      if (!wasReal && saved.some(isStarter) && (!edited || edited === chosen)) {
        editor.show(port ? chosen : saved);
        edited = port ? chosen : undefined;
      }
      editor.setAllowsHue(hueColors);
      warnOfFirstWrite();
    })
    .trigger("change");
  return () => {
    // Once the editor has recorded this form's own step.
    queueMicrotask(() => renameInFollowers(new FlowEdit(), node, renames).commitWithLastStep());
    return edited ?? node.colors;
  };
}

function prepareSensor(node: EditorNode): () => unknown {
  let edited: SensorSettings | undefined;
  const sensor = readOr(() => readSetting.sensor(node.sensor), {});
  for (const key of SENSOR_SWITCHES) {
    const select = $(`#avrcam-config-${key}`).val(String(sensor[key] ?? ""));
    select.on("change", () => {
      edited = readSetting.sensor({ ...(edited ?? sensor), [key]: select.val() });
    });
  }
  return () => edited ?? node.sensor;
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
    scene: { value: false, leftOut: true },
    faithful: { value: false },
    recording: checked("", readSetting.recording, when("connection", "replay")),
    loop: { value: false },
    speed: checked(1, readSetting.speed, when("connection", "replay")),
    mode: checked("", readSetting.mode),
    passive: { value: false },
    colors: checked([], checkColors),
    markers: checked([], readMarkers),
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
  ...formWith((node) => {
    const saveColors = prepareColors(node);
    const saveSensor = prepareSensor(node);
    suggestPorts($("#node-config-input-path"));
    suggestRecordings($("#node-config-input-recording"));
    return () => ({ colors: saveColors(), sensor: saveSensor() });
  }),
});
