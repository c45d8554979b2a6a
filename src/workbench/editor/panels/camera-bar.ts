import { LIGHTS, lineOf } from "../../status-look";
import { CameraList } from "../camera-list";
import type { ChosenCamera } from "../chosen-camera";
import { button, element, iconButton, relabel, row, setChoices, setText } from "../kit/dom";
import { Notice } from "../kit/notice";
import { sharedText, text } from "../kit/text";

const CONFIG_TYPE = "avrcam-config";
const NEW_CONFIG = "_ADD_";

/** The choice of camera, its state, and the two commands that need no picture. */
export class CameraBar {
  readonly element: HTMLElement;
  /** Why the server gave no answer about the camera. */
  failure: string | undefined;
  private isAdding = false;
  private readonly list = new CameraList();
  private readonly choice = element("select", { className: "avrcam-grow", ariaLabel: text("camera.choose") });
  private readonly edit = iconButton(text("camera.edit"), () => this.openForm(this.camera.editorId), "pencil");
  private readonly add = iconButton(text("camera.add"), () => this.openForm(NEW_CONFIG), "plus");
  private readonly light = element("span", { className: "avrcam-light" });
  private readonly state = element("span", { className: "avrcam-state" });
  private readonly details = element("span", { className: "avrcam-hint" });
  private readonly stateRow = row(this.light, this.state, this.details);
  private readonly advice = element("p", { className: "avrcam-hint" });
  private readonly notice = new Notice();
  private readonly ping = button(text("camera.ping"), () => this.notice.attempt(() => this.sendPing()), "exchange");
  private readonly tracking = button("", () =>
    this.notice.attempt(() => this.camera.command(this.isTracking ? "stopTracking" : "startTracking")),
  );

  constructor(
    private readonly camera: ChosenCamera,
    private readonly onChosen: () => void,
  ) {
    this.choice.onchange = (): void => this.listCameras();
    const rows = [
      row(this.choice, this.edit, this.add),
      this.stateRow,
      this.advice,
      row(this.tracking, this.ping, this.notice.element),
    ];
    this.element = element("div", { className: "avrcam-stack avrcam-bar" }, ...rows);
  }

  listCameras(): void {
    const cameras = this.list.choices;
    const choices = cameras.map(({ id, label }) => [id, label] as const);
    // A camera that the user has just added here is the one that they want to see.
    const added =
      this.isAdding && choices.find(([id]) => !Array.from(this.choice.options).some(({ value }) => value === id));
    setChoices(this.choice, choices, added ? added[0] : undefined);
    if (this.choice.value === this.camera.id) return;
    this.camera.id = this.choice.value;
    this.camera.editorId = cameras.find(({ id }) => id === this.camera.id)?.editorId ?? "";
    this.notice.clear();
    this.onChosen();
  }

  update(): void {
    const { live, takesCommands, mayEditNode } = this.camera;
    this.edit.disabled = !mayEditNode;
    this.add.disabled = !RED.user.hasPermission("flows.write");
    this.ping.disabled = this.tracking.disabled = !takesCommands;
    relabel(this.tracking, text(this.isTracking ? "camera.stop" : "camera.start"), this.isTracking ? "stop" : "play");
    this.advice.className = this.failure || live?.status.problem ? "avrcam-error" : "avrcam-hint";
    setText(this.advice, this.adviceText());
    this.stateRow.hidden = !live;
    if (!live) return;
    const { version, framesPerSecond: rate } = live.status;
    const objectsInView = live.frame?.objects.length ?? live.status.objectsInView;
    const { key, number = 0 } = lineOf({ ...live.status, objectsInView });
    const { fill, shape } = LIGHTS[key];
    this.light.className = `avrcam-light avrcam-${fill} avrcam-${shape}`;
    setText(this.state, sharedText(`status.${key}`, { number }));
    setText(this.details, [text("camera.rate", { rate }), version].filter(Boolean).join(" · "));
  }

  private get isTracking(): boolean {
    const status = this.camera.live?.status;
    return status !== undefined && !status.paused && ["tracking", "snapshot", "listening"].includes(status.state);
  }

  private adviceText(): string {
    const { id, live, mayWrite } = this.camera;
    if (!live) return this.failure ?? text(id ? "camera.notDeployed" : "camera.none");
    return live.status.problem ?? live.status.warning ?? (mayWrite ? "" : text("camera.readOnly"));
  }

  private async sendPing(): Promise<void> {
    const { ms } = await this.camera.command("ping");
    this.notice.tell(text("camera.pong", { ms }));
  }

  private openForm(id: string): void {
    this.isAdding = id === NEW_CONFIG;
    RED.editor.editConfig("", CONFIG_TYPE, id);
  }
}
