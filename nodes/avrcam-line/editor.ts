import type { Point } from "../../src/base/points";
import { type Fields, readOr } from "../../src/base/validate";
import type { ShownLine } from "../../src/core/lines/line";
import { LineFollower } from "../../src/core/lines/line-follower";
import { readLineSettings } from "../../src/core/lines/settings";
import { abilitiesOf } from "../../src/settings";
import { findLine } from "../../src/vision/lines/find-lines";
import { teachTape } from "../../src/vision/lines/teach-tape";
import type { Picture } from "../../src/vision/pixels/picture";
import { paragraph } from "../../src/workbench/editor/kit/dom";
import { Notice } from "../../src/workbench/editor/kit/notice";
import { Picker } from "../../src/workbench/editor/viewer/picker";
import { CameraPreview } from "../common/editor/camera-preview";
import { cameraOf, checkedBy, current, formWith, NAME_AND_CAMERA, PALETTE_LOOK } from "../common/editor/form";

function linesIn(picture: Picture, node: EditorNode, tape: unknown): ShownLine[] {
  const follower = new LineFollower(
    readLineSettings({ tape, turn: current(node, "turn"), lookAhead: current(node, "lookAhead") }),
  );
  follower.see(findLine(picture, follower.settings.tape), picture);
  return follower.shown ? [follower.shown] : [];
}

function showRowsForCamera(node: EditorNode): void {
  const { protocol, pictures } = abilitiesOf(cameraOf(node) ?? { engine: "precise" });
  const goesByBoxes = protocol || pictures !== "live";
  $("#node-input-color").closest(".form-row").toggle(goesByBoxes);
  $("#avrcam-line-kind, #avrcam-line-picture, #node-input-turn").closest(".form-row").toggle(!goesByBoxes);
}

function prepareTape(node: EditorNode): () => Fields {
  let tape: unknown = node.tape || "dark";
  const [kind, notice] = [$("#avrcam-line-kind"), new Notice()];
  const preview = new CameraPreview(node, {
    layersOver: (picture) => ({ frame: undefined, lines: picture && readOr(() => linesIn(picture, node, tape), []) }),
  });
  const showKind = (): void => {
    const isTaught = tape !== "dark" && tape !== "light";
    kind.val(isTaught ? "taught" : String(tape));
    kind.find("[value=taught]").prop("disabled", !isTaught);
  };
  const teach = (spot: Point): void => {
    tape = teachTape(preview.picture!, spot);
    showKind();
    notice.tell(node._("line.taught"));
  };
  new Picker(preview.stage.canvas, {
    size: () => preview.picture,
    onPick: ({ x, y, width, height }) => notice.attempt(() => teach([x + width / 2, y + height / 2])),
  });
  preview.showIn("#avrcam-line-picture", paragraph("hint", node._("line.clickTip")), notice.element);
  showKind();
  kind.on("change", () => {
    if (kind.val() !== "taught") tape = kind.val();
  });
  showRowsForCamera(node);
  $("#node-input-camera").on("change", () => showRowsForCamera(node));
  return () => ({ tape });
}

RED.nodes.registerType("avrcam-line", {
  ...PALETTE_LOOK,
  icon: "avrcam-line.svg",
  paletteLabel: "line",
  outputs: 2,
  defaults: { ...NAME_AND_CAMERA, ...checkedBy(readLineSettings, { ...readLineSettings({}) }) },
  outputLabels(index): string {
    return this._(index === 0 ? "line.outputs.line" : "line.outputs.events");
  },
  ...formWith(prepareTape),
});
