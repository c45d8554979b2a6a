import { isFields } from "../../../base/validate";
import { SENSOR_SWITCHES, type SensorSwitch } from "../../../core/protocol/registers";
import type { ChosenCamera } from "../chosen-camera";
import { button, checkbox, element, row, section, titled } from "../kit/dom";
import { Notice } from "../kit/notice";
import { text } from "../kit/text";

// Nothing can be read back, so a switch that was never set is shown as the camera starts.
const AT_POWER_ON: Record<SensorSwitch, boolean> = {
  autoWhiteBalance: false,
  autoAdjust: true,
  fluorescentFilter: false,
};

function byteInput(label: string): HTMLInputElement {
  return element("input", {
    type: "number",
    min: "0",
    max: "255",
    className: "avrcam-grow",
    placeholder: label,
    ariaLabel: label,
  });
}

/** The sensor's three switches, and its raw registers. */
export class SensorPanel {
  readonly element: HTMLElement;
  private pendingChanges = 0;
  private readonly notice = new Notice();
  private readonly none = element("p", { className: "avrcam-hint" }, text("sensor.none"));
  private readonly switches = SENSOR_SWITCHES.map((key) => ({
    key,
    ...checkbox(text(`sensor.${key}`), (isOn) => this.notice.attempt(() => this.turn(key, isOn))),
  }));
  private readonly keepButton = button(text("colors.keep"), () => this.notice.attempt(() => this.keep()), "check");
  private readonly register = byteInput(text("sensor.register"));
  private readonly value = byteInput(text("sensor.value"));
  private readonly force = checkbox(text("sensor.force"), () => {});
  private readonly controls = element(
    "fieldset",
    { className: "avrcam-stack" },
    ...this.switches.map((each) => each.element),
    row(titled(this.keepButton, text("sensor.keepTitle"))),
    section(
      text("sensor.registers"),
      element("p", { className: "avrcam-error avrcam-warning" }, text("sensor.warning")),
      row(
        this.register,
        this.value,
        button(text("sensor.write"), () => this.notice.attempt(() => this.write())),
      ),
      this.force.element,
    ),
  );

  constructor(private readonly camera: ChosenCamera) {
    this.element = section(text("sensor.title"), this.none, this.controls, this.notice.element);
  }

  update(): void {
    const { live, node, takesCommands, mayEditNode } = this.camera;
    this.controls.hidden = live?.sensorSwitches.length === 0;
    this.none.hidden = !this.controls.hidden;
    this.controls.disabled = !takesCommands;
    const configured = isFields(node?.sensor) ? node.sensor : {};
    this.keepButton.disabled = !mayEditNode || SENSOR_SWITCHES.every((key) => live?.sensor[key] === configured[key]);
    if (this.pendingChanges > 0) return;
    for (const { key, input } of this.switches) input.checked = live?.sensor[key] ?? AT_POWER_ON[key];
  }

  private async turn(key: SensorSwitch, isOn: boolean): Promise<void> {
    this.pendingChanges++;
    await this.camera.command("setSensor", { [key]: isOn }).finally(() => this.pendingChanges--);
  }

  private keep(): void {
    this.camera.keep({ sensor: this.camera.live?.sensor });
    this.notice.tell(text("colors.kept"));
  }

  private async write(): Promise<void> {
    const [register, value] = [this.register.value, this.value.value];
    await this.camera.command("setRegisters", { registers: [[register, value]], force: this.force.input.checked });
    this.notice.tell(text("sensor.written", { register, value }));
  }
}
