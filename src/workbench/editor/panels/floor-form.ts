import { asError } from "../../../base/errors";
import { edgesOf, type Point, scaled } from "../../../base/points";
import { readOr } from "../../../base/validate";
import { readFloor, SPOT_COUNT, type Spot } from "../../../core/tracking/floor";
import type { ChosenCamera } from "../chosen-camera";
import { button, element, numberInput, primary, row, setText } from "../kit/dom";
import { Notice } from "../kit/notice";
import { text } from "../kit/text";
import { gridOf, gridStepOf } from "../viewer/floor-grid";
import { PointsEditor } from "../viewer/points-editor";

/** Four spots on the picture and where they are, with a grid that shows whether they fit. */
export class FloorForm {
  readonly element: HTMLElement;
  private points: readonly Point[] = [];
  private readonly notice = new Notice();
  private readonly editor = new PointsEditor((points) => this.show(points));
  private readonly fields = Array.from({ length: SPOT_COUNT }, (_, index) =>
    ["x", "y"].map((axis) =>
      Object.assign(numberInput(text("floor.field", { number: index + 1, axis })), {
        placeholder: axis,
        oninput: () => this.show(this.points),
      }),
    ),
  );
  private readonly verdict = element("p", { className: "avrcam-hint" });
  private readonly begin = button(text("floor.begin"), () => this.open(), "th");
  private readonly remove = button(text("floor.remove"), () => this.save([]), "trash");
  private readonly done = primary(button(text("floor.done"), () => this.save(this.spots), "check"));
  private readonly form = element(
    "div",
    { className: "avrcam-stack" },
    ...this.fields.map((inputs, index) => row(element("b", {}, `${index + 1}`), ...inputs)),
    this.verdict,
    row(
      this.done,
      button(text("floor.cancel"), () => this.close()),
    ),
  );

  constructor(
    private readonly camera: ChosenCamera,
    private readonly stage: HTMLElement,
  ) {
    const about = element("p", { className: "avrcam-hint" }, text("floor.about"));
    this.element = element(
      "div",
      { className: "avrcam-stack" },
      element("b", {}, text("floor.title")),
      about,
      row(this.begin, this.remove),
      this.form,
      this.notice.element,
    );
    this.close();
  }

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
    this.stage.append(this.editor.element);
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
      verdict.className = "avrcam-hint";
      setText(verdict, text(lack || "floor.fits", { number: spots.length + 1, step: floor ? gridStepOf(floor) : 0 }));
      return floor;
    } catch (thrown) {
      verdict.className = "avrcam-error";
      setText(verdict, asError(thrown).message);
      return undefined;
    }
  }

  private save(floor: readonly Spot[]): void {
    this.notice.attempt(() => {
      this.camera.keep({ floor });
      this.close();
    });
  }
}
