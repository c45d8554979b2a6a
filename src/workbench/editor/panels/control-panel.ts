import type { CommandName } from "../../../core/commands/names";
import { button, element, relabel, row, section, titled } from "../kit/dom";
import { text } from "../kit/text";
import { Panel } from "./panel";

/** The commands of a camera that need no picture. */
export class ControlPanel extends Panel {
  private readonly tracking = button("", () => this.run(this.isTracking ? "stopTracking" : "startTracking"));
  private readonly link = button("", () => this.run(this.isDisconnected ? "connect" : "disconnect"));
  private readonly ping = button(text("control.ping"), () => this.run("ping"), "exchange");
  private readonly reset = titled(
    button(text("control.reset"), () => this.run("reset"), "refresh"),
    text("control.resetTitle"),
  );
  private readonly controls = element("fieldset", {}, row(this.tracking, this.link, this.ping, this.reset));
  readonly element = section(text("control.title"), {}, this.controls, this.notice.element);

  update(): void {
    const { live, takesCommands, abilities } = this.camera;
    const takesProtocol = abilities.protocol && abilities.teaching;
    this.element.hidden = !live;
    this.controls.disabled = !takesCommands;
    this.link.hidden = !abilities.port && !this.isDisconnected;
    this.ping.hidden = this.reset.hidden = !takesProtocol;
    this.tracking.hidden = abilities.protocol && !takesProtocol;
    relabel(this.tracking, text(this.isTracking ? "control.stop" : "control.start"), this.isTracking ? "stop" : "play");
    relabel(this.link, text(this.isDisconnected ? "control.connect" : "control.disconnect"), "plug");
  }

  private get isTracking(): boolean {
    const status = this.camera.live?.status;
    return status !== undefined && !status.paused && ["tracking", "snapshot", "listening"].includes(status.state);
  }

  private get isDisconnected(): boolean {
    return this.camera.live?.status.state === "disconnected";
  }

  private run(command: CommandName): void {
    this.notice.attempt(async () => {
      const { ms } = await this.camera.command(command);
      if (command === "ping" || command === "reset") this.notice.tell(text("control.answered", { ms }));
    });
  }
}
