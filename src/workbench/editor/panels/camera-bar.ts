import { NO_SOURCE } from "../../../core/camera/camera";
import { lookOfStatus } from "../../status-look";
import { CameraList } from "../camera-list";
import type { ChosenCamera } from "../chosen-camera";
import { CONFIG_TYPE } from "../flow/camera-nodes";
import { button, div, element, iconButton, paragraph, relabel, row, say, setChoices, setText, span } from "../kit/dom";
import { statusText, text } from "../kit/text";

export interface BarEvents {
  /** Another camera is about to be shown. */
  onChosen(): void;
  onToggleSize(): void;
  onOpenForm(): void;
  onAdd(): void;
  onSource(): void;
}

/** The choice of camera, its state, and what stands in its way. */
export class CameraBar {
  /** Why the server gave no answer about the camera. */
  failure: string | undefined;
  private readonly list = new CameraList();
  private readonly choice = element("select", { className: "avrcam-grow", ariaLabel: text("camera.choose") });
  private readonly edit = iconButton(text("camera.edit"), () => this.openForm(), "pencil");
  private readonly source = iconButton(text("camera.source"), () => this.events.onSource(), "video-camera");
  private readonly add = iconButton(text("camera.add"), () => this.events.onAdd(), "plus");
  private readonly size = button(text("view.enlarge"), () => this.events.onToggleSize(), "expand");
  private readonly light = span("avrcam-light");
  private readonly state = span("avrcam-state");
  private readonly details = span("avrcam-hint");
  private readonly stateRow = row(this.light, this.state, this.details);
  private readonly advice = paragraph("hint");
  private readonly tools = row(this.choice, this.edit, this.source, this.add, this.size);
  readonly element = div("avrcam-stack avrcam-bar", this.tools, this.stateRow, this.advice);

  constructor(
    private readonly camera: ChosenCamera,
    private readonly events: BarEvents,
  ) {
    this.choice.onchange = (): void => this.listCameras();
  }

  /** `wantedNode` is the id of a config node to switch to. */
  listCameras(wantedNode?: string): void {
    const cameras = this.list.choices;
    const wanted = cameras.find(({ editorId }) => editorId === wantedNode && editorId !== this.camera.editorId);
    const choices = cameras.map(({ id, label }) => [id, label] as const);
    setChoices(this.choice, choices.length > 0 ? choices : [["", text("camera.none")]], wanted?.id);
    if (this.choice.value === this.camera.id) return;
    this.camera.id = this.choice.value;
    this.camera.editorId = cameras.find(({ id }) => id === this.camera.id)?.editorId ?? "";
    this.events.onChosen();
  }

  showSize(isFull: boolean): void {
    relabel(this.size, text(isFull ? "view.shrink" : "view.enlarge"), isFull ? "compress" : "expand");
  }

  update(): void {
    const { live, mayEditNode } = this.camera;
    this.edit.disabled = this.source.disabled = !mayEditNode;
    this.add.disabled = !RED.user.hasPermission("flows.write");
    // A camera with nothing to look at gets the question instead.
    const problem = this.failure ?? (live?.status.source === NO_SOURCE ? null : live?.status.problem);
    say(this.advice, problem ? "error" : "warning", problem ?? this.adviceText());
    this.stateRow.hidden = !live;
    if (!live) return;
    const { version, framesPerSecond: rate, state } = live.status;
    const objectsInView = state === "ready" ? 0 : (live.frame?.objects.length ?? live.status.objectsInView);
    const { light, text: words } = lookOfStatus({ ...live.status, objectsInView }, undefined, statusText)!;
    this.light.className = `avrcam-light avrcam-${light.fill} avrcam-${light.shape}`;
    setText(this.state, words);
    const details = [rate > 0 && text("camera.rate", { rate }), live.abilities.protocol && version];
    setText(this.details, details.filter(Boolean).join(" · "));
  }

  private adviceText(): string {
    const { id, live, mayWrite, node } = this.camera;
    if (!live) return id ? text("camera.notDeployed") : "";
    if (!mayWrite) return text("camera.readOnly");
    return live.status.warning ?? (node?.changed ? text("camera.changed") : "");
  }

  private openForm(): void {
    this.events.onOpenForm();
    RED.editor.editConfig("", CONFIG_TYPE, this.camera.editorId);
  }
}
