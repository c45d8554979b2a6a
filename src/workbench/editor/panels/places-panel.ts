import type { Point } from "../../../base/points";
import { type Fields, readOr } from "../../../base/validate";
import type { ShownZone } from "../../../core/overlay/layout";
import { readPoints, type ZoneShape } from "../../../core/zones/shape";
import { labelOf, nodesOn } from "../flow/camera-nodes";
import { FlowEdit } from "../flow/flow-edit";
import { button, element, row, section, setChildren, stack } from "../kit/dom";
import { text } from "../kit/text";
import { figureOf, PointsEditor } from "../viewer/points-editor";
import { StateTeacher } from "../viewer/state-teacher";
import { ScreenPanel } from "./panel";

const shapeOf = ({ shape }: EditorNode): ZoneShape["shape"] => (shape === "line" ? "line" : "area");
const pointsOf = (node: EditorNode): Point[] => readOr(() => readPoints(shapeOf(node), node.points), []);
const rowOf = (node: EditorNode, ...buttons: HTMLElement[]): HTMLElement =>
  row(element("b", { className: "avrcam-grow" }, labelOf(node)), ...buttons);

/** The camera's lines, areas and lamps, which are drawn and moved on the workbench's own picture. */
export class PlacesPanel extends ScreenPanel {
  private readonly list = stack();
  readonly element = section(text("places.title"), { open: true }, this.list);
  private readonly teachers = new WeakMap<EditorNode, StateTeacher>();
  private readonly editor = new PointsEditor(
    (points) => this.draw(points),
    () => this.keep(),
  );
  private drawing: { node: EditorNode; points: readonly Point[]; saved: string } | undefined;

  /** Returns what ends that. With `isAnew`, the next drag replaces its points. */
  edit(node: EditorNode, isAnew = false): () => void {
    this.drawing = { node, points: [], saved: JSON.stringify(node.points) };
    this.screen.stage.element.append(this.editor.element);
    this.draw(isAnew || `${node.points}` === "" ? [] : pointsOf(node));
    this.screen.reveal();
    return () => this.reset();
  }

  /** Lets the next drag set a state node's box. Returns what ends that. */
  askForSpot(node: EditorNode): () => void {
    return this.screen.askForPick((_, region) => this.teacherOf(node).place(region));
  }

  reset(): void {
    this.drawing = undefined;
    this.editor.element.remove();
  }

  update(): void {
    const { camera, screen, drawing } = this;
    const zones = camera.node ? nodesOn(camera.node, ["avrcam-zone"]) : [];
    const states = camera.node ? nodesOn(camera.node, ["avrcam-state"]) : [];
    // The editor's undo may have taken the zone or its points away.
    if (drawing && !zones.includes(drawing.node)) this.reset();
    else if (drawing && JSON.stringify(drawing.node.points) !== drawing.saved) this.edit(drawing.node);
    this.element.hidden = !camera.mayEditNode || zones.length + states.length === 0;
    const labels = [...zones, ...states].map((node) => [node.id, labelOf(node)]);
    setChildren(this.list, [labels, this.drawing?.node.id], () => [
      ...zones.map((node) => this.rowOfZone(node)),
      ...states.flatMap((node) => this.rowsOfState(node)),
    ]);
    // What runs is out of date while a zone waits for a deploy.
    const isAhead = drawing !== undefined || zones.some(({ changed }) => changed);
    const drafts = zones
      .filter((node) => isAhead && node !== drawing?.node)
      .map((node): ShownZone => ({ shape: shapeOf(node), points: pointsOf(node), label: labelOf(node) }));
    screen.places = {
      zones: isAhead ? [] : camera.live?.zones,
      spots: [
        ...drafts.filter(({ points }) => points.length > 0),
        ...states.flatMap((node) => this.teacherOf(node).show(node, screen.shown?.picture)),
      ],
    };
  }

  private rowOfZone(node: EditorNode): HTMLElement {
    const isEdited = node === this.drawing?.node;
    const toggle = (): unknown => (isEdited ? this.reset() : this.edit(node));
    const move = button(text(isEdited ? "places.done" : "places.move"), toggle, "arrows");
    const flip = button(text("places.flip"), () => this.change(node, { points: pointsOf(node).reverse() }), "exchange");
    return shapeOf(node) === "line" ? rowOf(node, flip, move) : rowOf(node, move);
  }

  private rowsOfState(node: EditorNode): HTMLElement[] {
    const ask = (): void => {
      this.askForSpot(node);
      this.notice.warn(text("jobs.steps.spot"));
    };
    return [rowOf(node, button(text("places.box"), ask, "square-o")), this.teacherOf(node).element];
  }

  private teacherOf(node: EditorNode): StateTeacher {
    if (!this.teachers.has(node))
      this.teachers.set(node, new StateTeacher(this.notice, (changes) => this.change(node, changes)));
    return this.teachers.get(node)!;
  }

  private draw(points: readonly Point[]): void {
    this.drawing!.points = points;
    this.editor.show(points, figureOf(shapeOf(this.drawing!.node)));
  }

  private keep(): void {
    const { drawing } = this;
    if (!drawing?.points.length || JSON.stringify(drawing.points) === drawing.saved) return;
    if (!readOr(() => readPoints(shapeOf(drawing.node), drawing.points), undefined)) return;
    drawing.saved = JSON.stringify(drawing.points);
    this.change(drawing.node, { points: drawing.points });
  }

  private change(node: EditorNode, settings: Fields): void {
    this.notice.attempt(() => new FlowEdit().set(node, settings).commit());
  }
}
