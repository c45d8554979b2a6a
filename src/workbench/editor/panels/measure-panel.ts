import { round } from "../../../base/geometry";
import { fieldOfViewFor } from "../../../core/tracking/distance";
import { likeliestFirst } from "../../../vision/objects/match";
import type { ChosenCamera } from "../chosen-camera";
import { button, element, numberInput, row, section, setChoices } from "../kit/dom";
import { Notice } from "../kit/notice";
import { text } from "../kit/text";
import type { Screen } from "../viewer/screen";
import { FloorForm } from "./floor-form";

/** What turns pixels into real units: the field of view for distances, and the floor for places. */
export class MeasurePanel {
  readonly element: HTMLDetailsElement;
  private readonly notice = new Notice();
  private readonly floor: FloorForm;
  private readonly color = element("select", { className: "avrcam-grow", ariaLabel: text("measure.color") });
  private readonly distance = numberInput(text("measure.distance"));
  private readonly calibration = row(
    this.color,
    this.distance,
    button(text("measure.calibrate"), () => this.notice.attempt(() => this.calibrate())),
  );

  constructor(
    private readonly camera: ChosenCamera,
    private readonly screen: Screen,
  ) {
    this.floor = new FloorForm(camera, screen.stage.element);
    const about = element("p", { className: "avrcam-hint" }, text("measure.about"));
    this.element = section(
      text("measure.title"),
      element("b", {}, text("measure.heading")),
      about,
      this.calibration,
      this.notice.element,
      this.floor.element,
    );
    this.element.ontoggle = (): void => this.reset();
  }

  reset(): void {
    this.floor.close();
    this.notice.clear();
  }

  update(): void {
    const sized = this.screen.colors.filter(({ size }) => size);
    this.element.hidden = !this.camera.mayEditNode;
    this.calibration.hidden = sized.length === 0;
    setChoices(
      this.color,
      sized.map(({ name }) => [name, name]),
    );
    this.floor.update();
  }

  private calibrate(): void {
    const { frame, framing } = this.camera.live ?? {};
    const { name = "", size = 0 } = this.screen.colors.find((color) => color.name === this.color.value) ?? {};
    const [object] = frame?.objects.filter(({ color }) => color === name).sort(likeliestFirst) ?? [];
    if (!frame || !framing || !object) throw new Error(text("measure.notSeen", { name }));
    const degrees = fieldOfViewFor(object, size, { ...frame, ...framing }, this.distance.valueAsNumber);
    if (!degrees) throw new Error(text("measure.impossible"));
    const fieldOfView = round(degrees, 1);
    this.camera.keep({ fieldOfView });
    this.notice.tell(text("measure.done", { fieldOfView }));
  }
}
