import type { Point } from "../../../src/base/points";
import { button, element, paragraph, row } from "../../../src/workbench/editor/kit/dom";
import { sharedText } from "../../../src/workbench/editor/kit/text";
import { PointsEditor } from "../../../src/workbench/editor/viewer/points-editor";
import { CameraPreview, type PreviewOptions } from "./camera-preview";

interface BoardOptions extends PreviewOptions {
  tools?: HTMLElement[];
  onChange(points: readonly Point[]): void;
}

/** The picture of a form's camera, with points to draw on it. */
export class DrawingBoard extends CameraPreview {
  readonly points: PointsEditor;
  readonly hint = paragraph("hint");
  readonly problem = element("p", { className: "avrcam-error", role: "alert" });

  constructor(node: EditorNode, place: string, { tools = [], onChange, ...options }: BoardOptions) {
    super(node, options);
    this.points = new PointsEditor(onChange);
    this.stage.element.append(this.points.element);
    const clear = button(sharedText("drawing.clear"), () => onChange([]), "eraser");
    this.showIn(place, this.hint, row(clear, ...tools, this.snapshot), this.problem);
  }
}
