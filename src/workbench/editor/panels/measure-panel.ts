import { round } from "../../../base/geometry";
import { fieldOfViewFor } from "../../../core/tracking/distance";
import { likeliestFirst } from "../../../vision/objects/match";
import { element, numberInput, paragraph, row, section, setChoices } from "../kit/dom";
import { text } from "../kit/text";
import { FloorForm } from "./floor-form";
import { ScreenPanel } from "./panel";

/** What turns pixels into real units: the field of view for distances, and the floor for places. */
export class MeasurePanel extends ScreenPanel {
  private readonly floor = new FloorForm(this.camera, this.screen);
  private readonly color = element("select", { className: "avrcam-grow", ariaLabel: text("measure.color") });
  private readonly distance = numberInput(text("measure.distance"));
  private readonly calibrateButton = this.notice.button(text("measure.calibrate"), () => this.calibrate());
  private readonly calibration = row(this.color, this.distance, this.calibrateButton);
  readonly element = section(
    text("measure.title"),
    { ontoggle: () => this.reset() },
    element("b", {}, text("measure.heading")),
    paragraph("hint", text("measure.about")),
    this.calibration,
    this.notice.element,
    this.floor.element,
  );

  reset(): void {
    this.floor.close();
    this.notice.clear();
  }

  update(): void {
    const sized = this.screen.colors.filter(({ size }) => size).map(({ name }) => [name, name] as const);
    this.element.hidden = !this.camera.mayEditNode;
    this.calibration.hidden = sized.length === 0;
    setChoices(this.color, sized);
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
