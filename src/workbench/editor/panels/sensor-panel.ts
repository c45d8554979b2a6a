import { isFields } from "../../../base/validate";
import { SENSOR_SWITCHES, type SensorSwitch } from "../../../core/protocol/registers";
import { checkbox, element, numberInput, paragraph, row, section } from "../kit/dom";
import { text } from "../kit/text";
import { post } from "../requests";
import { Panel } from "./panel";

// Nothing can be read back, so a switch that was never set is shown as the camera starts.
const AT_POWER_ON: Record<SensorSwitch, boolean> = {
  autoWhiteBalance: false,
  autoAdjust: true,
  fluorescentFilter: false,
};

/** The sensor's switches, and its raw registers. */
export class SensorPanel extends Panel {
  private pendingChanges = 0;
  private readonly switches = SENSOR_SWITCHES.map((key) => ({
    key,
    ...checkbox(text(`sensor.${key}`), (isOn) => this.notice.attempt(() => this.turn(key, isOn))),
  }));
  private readonly register = numberInput(text("sensor.register"));
  private readonly value = numberInput(text("sensor.value"));
  private readonly writeButton = this.notice.button(text("sensor.write"), () => this.write());
  private readonly force = checkbox(text("sensor.force"));
  private readonly registers = section(
    text("sensor.registers"),
    {},
    paragraph("warning", text("sensor.warning")),
    row(this.register, this.value, this.writeButton),
    this.force.element,
  );
  private readonly controls = element(
    "fieldset",
    { className: "avrcam-stack" },
    ...this.switches.map((each) => each.element),
    this.registers,
  );
  readonly element = section(text("sensor.title"), {}, this.controls, this.notice.element);

  update(): void {
    const { live, takesCommands, abilities } = this.camera;
    this.element.hidden = !live?.sensorSwitches.length;
    this.registers.hidden = !abilities.protocol;
    this.controls.disabled = !takesCommands;
    if (this.pendingChanges > 0) return;
    for (const { key, input, element: label } of this.switches) {
      label.hidden = !live?.sensorSwitches.includes(key);
      input.checked = live?.sensor[key] ?? this.isOnAtFirst(key);
    }
  }

  /** A webcam starts with all that is automatic on. */
  private isOnAtFirst(key: SensorSwitch): boolean {
    return AT_POWER_ON[key] || !this.camera.abilities.protocol;
  }

  private async turn(key: SensorSwitch, isOn: boolean): Promise<void> {
    this.pendingChanges++;
    await this.camera.command("setSensor", { [key]: isOn }).finally(() => this.pendingChanges--);
    const { id, node, mayEditNode } = this.camera;
    const [configured, isOnAtFirst] = [node?.sensor ?? {}, this.isOnAtFirst(key)];
    if (!mayEditNode || !isFields(configured)) return;
    this.camera.keep({ sensor: { ...configured, [key]: isOn } }, () => {
      const argument = { [key]: (isFields(node?.sensor) ? node.sensor[key] : undefined) ?? isOnAtFirst };
      this.notice.attempt(() => post(["cameras", id, "command"], { command: "setSensor", argument }));
    });
  }

  private async write(): Promise<void> {
    const [register, value] = [this.register.value, this.value.value];
    await this.camera.command("setRegisters", { registers: [[register, value]], force: this.force.input.checked });
    this.notice.tell(text("sensor.written", { register, value }));
  }
}
