import { clamp, type Size } from "../../../src/base/geometry";
import { edgesOf, type Point, scaled } from "../../../src/base/points";
import { isFields, isUnset, readOr } from "../../../src/base/validate";
import { readTrackRegion, regionOn } from "../../../src/core/tracking/region";
import type { Figure } from "../../../src/workbench/editor/viewer/points-editor";
import { DrawingBoard } from "../../common/editor/drawing-board";

const KEYS = ["x", "y", "width", "height"] as const;

const BOX: Figure = {
  mostPoints: 2,
  strokesOf(points, size): [Point, Point][] {
    const [a, b] = points.map((point) => scaled(point, size));
    return a && b ? edgesOf([a, [b[0], a[1]], b, [a[0], b[1]]]) : [];
  },
};

/** Numbers are saved as numbers. Other text stays, for the validator to flag or for Node-RED to replace. */
function regionInForm(drawnOn: unknown): Record<string, unknown> | null {
  const texts = KEYS.map((key) => [key, String($(`#avrcam-track-${key}`).val())] as const);
  if (texts.every(([, text]) => isUnset(text))) return null;
  const numbers = texts.map(([key, text]) => [key, isUnset(text) || Number.isNaN(Number(text)) ? text : Number(text)]);
  return Object.fromEntries(drawnOn ? [...numbers, ["picture", drawnOn]] : numbers);
}

function cornersOf(region: unknown, size: Size): Point[] {
  const { x, y, width, height } = regionOn(size, readTrackRegion(region));
  const fractions = (left: number, top: number): Point => [
    clamp(left / size.width, 0, 1),
    clamp(top / size.height, 0, 1),
  ];
  return [fractions(x, y), fractions(x + width, y + height)];
}

function numbersOf(corners: readonly Point[], size: Size): number[] {
  const [a, b] = corners.map((corner) => scaled(corner, size));
  if (!a || !b) return [];
  const side = (axis: 0 | 1): number => Math.max(1, Math.abs(b[axis] - a[axis]));
  return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), side(0), side(1)].map(Math.round);
}

/** Four fields in pixels, and the same box on the picture. Each follows the other. Returns what reads them. */
export function prepareRegion(node: EditorNode): () => unknown {
  const region = isFields(node.region) ? node.region : {};
  /** The size of the picture that the region was drawn on, if it was drawn. */
  let drawnOn = region.picture;
  for (const key of KEYS) {
    const label = node._(`track.region.${key}`);
    $("<input>", { type: "text", id: `avrcam-track-${key}`, placeholder: label, "aria-label": label })
      .val(String(region[key] ?? ""))
      .appendTo("#avrcam-track-region");
  }
  const inputs = $("#avrcam-track-region input");
  const showFields = (): void => {
    const typed = regionInForm(drawnOn);
    const corners = readOr(() => cornersOf(typed, board.size), []);
    board.points.show(corners, BOX);
    inputs.toggleClass("input-error", node._def.defaults.region?.validate?.call(node, typed, {}) !== true);
  };
  const board: DrawingBoard = new DrawingBoard(node, "#avrcam-track-drawing", {
    onResize: showFields,
    onChange(corners): void {
      const numbers = numbersOf(corners, board.size);
      drawnOn = numbers.length > 0 ? board.size : undefined;
      inputs.val((index) => String(numbers[index] ?? "")).removeClass("input-error");
      board.points.show(corners, BOX);
    },
  });
  board.hint.textContent = node._("track.regionTip");
  inputs.on("input", showFields);
  showFields();
  return () => regionInForm(drawnOn);
}
