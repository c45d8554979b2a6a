import type { Size } from "../../../src/base/geometry";
import type { Point } from "../../../src/base/points";
import { button, element, row } from "../../../src/workbench/editor/kit/dom";
import { sharedText } from "../../../src/workbench/editor/kit/text";
import { PointsEditor } from "../../../src/workbench/editor/viewer/points-editor";
import { CameraPreview } from "./camera-preview";

interface BoardOptions {
  tools?: HTMLElement[];
  onChange(points: readonly Point[]): void;
  /** The camera's frames have turned out to be of another size. */
  onResize?(): void;
}

/** The picture of a form's camera, with points to draw on it. */
export class DrawingBoard {
  readonly element: HTMLElement;
  readonly points: PointsEditor;
  readonly hint = element("p", { className: "avrcam-hint" });
  readonly problem = element("p", { className: "avrcam-error", role: "alert" });
  private readonly preview: CameraPreview;

  constructor(node: EditorNode, options: BoardOptions) {
    this.preview = new CameraPreview(node, { onResize: options.onResize });
    const { stage } = this.preview;
    this.points = new PointsEditor(options.onChange);
    stage.element.append(this.points.element);
    const tools = row(
      button(sharedText("drawing.clear"), () => options.onChange([]), "eraser"),
      ...(options.tools ?? []),
      this.preview.snapshot,
    );
    this.element = element(
      "div",
      { className: "avrcam-ui avrcam-stack avrcam-board" },
      stage.element,
      this.hint,
      tools,
      this.problem,
    );
  }

  get size(): Size {
    return this.preview.size;
  }
}
