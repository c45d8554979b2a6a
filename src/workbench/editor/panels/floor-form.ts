import { asError } from "../../../base/errors";
import { edgesOf, type Point, scaled } from "../../../base/points";
import { readOr } from "../../../base/validate";
import { readFloor, SPOT_COUNT, type Spot } from "../../../core/tracking/floor";
import { button, element, numberInput, paragraph, primary, row, say, stack } from "../kit/dom";
import { text } from "../kit/text";
import { gridOf, gridStepOf } from "../viewer/floor-grid";
import { PointsEditor } from "../viewer/points-editor";
import { ScreenPanel } from "./panel";

/** Four spots on the picture and where they are, with a grid that shows whether they fit. */
export class FloorForm extends ScreenPanel {
  private points: readonly Point[] = [];
  private readonly editor = new PointsEditor((points) => this.show(points));
  private readonly fields = Array.from({ length: SPOT_COUNT }, (_, index) =>
    ["x", "y"].map((axis) => numberInput(text("floor.field", { number: index + 1, axis }), axis)),
  );
  private readonly verdict = paragraph("hint");
  private readonly begin = button(text("floor.begin"), () => this.open(), "th");
  private readonly remove = this.notice.button(text("floor.remove"), () => this.save([]), "trash");
  private readonly done = primary(this.notice.button(text("floor.done"), () => this.save(this.spots), "check"));
  private readonly cancel = button(text("floor.cancel"), () => this.close());
  private readonly form = element(
    "div",
    { className: "avrcam-stack", hidden: true, oninput: () => this.show(this.points) },
    ...this.fields.map((inputs, index) => row(element("b", {}, `${index + 1}`), ...inputs)),
    this.verdict,
    row(this.done, this.cancel),
  );
  readonly element = stack(
    element("b", {}, text("floor.title")),
    paragraph("hint", text("floor.about")),
    row(this.begin, this.remove),
    this.form,
    this.notice.element,
  );

  update(): void {
    this.begin.hidden = !this.form.hidden;
    this.remove.hidden = !this.form.hidden || !this.saved;
  }

  close(): void {
    this.form.hidden = true;
    this.editor.element.remove();
  }

  private get saved(): Spot[] | undefined {
    return readOr(() => readFloor(this.camera.node?.floor), undefined);
  }

  private get spots(): Spot[] {
    return this.points.map((picture, index) => ({
      picture,
      place: [this.fields[index]![0]!.valueAsNumber, this.fields[index]![1]!.valueAsNumber],
    }));
  }

  private open(): void {
    const { saved = [] } = this;
    for (const [index, inputs] of this.fields.entries()) {
      for (const [axis, input] of inputs.entries()) input.value = `${saved[index]?.place[axis] ?? ""}`;
    }
    this.form.hidden = false;
    this.screen.stage.element.append(this.editor.element);
    this.show(saved.map(({ picture }) => picture));
  }

  private show(points: readonly Point[]): void {
    this.points = points;
    const floor = this.judge();
    this.done.disabled = !floor;
    this.editor.show(points, {
      mostPoints: SPOT_COUNT,
      keepsOrder: true,
      strokesOf: (_, size) => (floor ? gridOf(floor, size) : edgesOf(points.map((point) => scaled(point, size)))),
    });
  }

  /** Says what is missing or wrong, and returns the floor if nothing is. */
  private judge(): Spot[] | undefined {
    const { spots, verdict } = this;
    const lack =
      spots.length < SPOT_COUNT ? "floor.click" : spots.some(({ place }) => place.some(Number.isNaN)) && "floor.type";
    try {
      const floor = lack ? undefined : readFloor(spots);
      const values = { number: spots.length + 1, step: floor ? gridStepOf(floor) : 0 };
      say(verdict, "hint", text(lack || "floor.fits", values));
      return floor;
    } catch (thrown) {
      say(verdict, "error", asError(thrown).message);
      return undefined;
    }
  }

  private save(floor: readonly Spot[]): void {
    this.camera.keep({ floor });
    this.close();
  }
}
