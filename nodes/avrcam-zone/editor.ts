import { asError } from "../../src/base/errors";
import { FRACTION, type Point, readPoint } from "../../src/base/points";
import { fromJsonText, isUnset, readList, readOr } from "../../src/base/validate";
import { readZoneSettings } from "../../src/core/zones/settings";
import { readPoints, type ZoneShape } from "../../src/core/zones/shape";
import { button, setText } from "../../src/workbench/editor/kit/dom";
import { figureOf } from "../../src/workbench/editor/viewer/points-editor";
import { ColorChoice } from "../common/editor/color-choice";
import { DrawingBoard } from "../common/editor/drawing-board";
import { checked, checkedBy, current, formWith, NAME_AND_CAMERA, PALETTE_LOOK } from "../common/editor/form";

const { holdFor } = readZoneSettings({});

const shapeOf = (node: EditorNode): ZoneShape["shape"] => (current(node, "shape") === "line" ? "line" : "area");
const textOf = (points: unknown): string => (typeof points === "string" ? points : JSON.stringify(points ?? []));

/** A list where the text is one. Other text stays, for the validator to flag or for Node-RED to replace. */
function pointsInForm(): unknown {
  const text = $("#avrcam-zone-points").val();
  return isUnset(text) ? [] : readOr(() => fromJsonText(text, "points"), text);
}

const drawnPoints = (): Point[] =>
  readOr(() => readList(pointsInForm(), "points", "").map((point) => readPoint(point, "", FRACTION)), []);

function prepareDrawing(node: EditorNode): void {
  const input = $("#avrcam-zone-points").val(textOf(node.points));
  const setPoints = (points: readonly Point[]): void => void input.val(textOf(points)).trigger("input");
  const flip = button(node._("zone.flip"), () => setPoints(drawnPoints().reverse()), "exchange");
  const board = new DrawingBoard(node, "#avrcam-zone-drawing", { tools: [flip], onChange: setPoints });
  const show = (): void => {
    const shape = shapeOf(node);
    board.points.show(drawnPoints(), figureOf(shape));
    flip.hidden = shape !== "line";
    setText(board.hint, node._(`zone.${shape}Tip`));
    try {
      readPoints(shape, pointsInForm());
      setText(board.problem, "");
    } catch (thrown) {
      setText(board.problem, asError(thrown).message);
    }
    input.toggleClass("input-error", board.problem.textContent !== "");
  };
  input.on("input", show);
  let shown = shapeOf(node);
  $("#node-input-shape").on("change", () => {
    // An area's corners make no line, nor a line's ends an area.
    if (shown !== shapeOf(node)) setPoints([]);
    shown = shapeOf(node);
  });
  show();
}

RED.nodes.registerType("avrcam-zone", {
  ...PALETTE_LOOK,
  icon: "avrcam-zone.svg",
  paletteLabel: "zone",
  outputs: 2,
  defaults: {
    ...NAME_AND_CAMERA,
    points: checked([], (given, node) => readPoints(shapeOf(node), given)),
    shape: { value: "area" },
    ...checkedBy(readZoneSettings, { colors: [], minArea: 0, maxArea: 0, merge: "", holdFor }),
  },
  label(): string {
    return this.name || String(this.shape ?? "area");
  },
  outputLabels(index): string {
    return this._(index === 0 ? "zone.outputs.state" : "zone.outputs.events");
  },
  ...formWith((node) => {
    prepareDrawing(node);
    const colors = new ColorChoice(node);
    return () => ({ points: pointsInForm(), colors: colors.value });
  }),
});
