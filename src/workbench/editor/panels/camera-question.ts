import type { PortChoice } from "../../../core/link/list-ports";
import type { Webcam } from "../../../virtual-cam/webcams/webcam";
import type { ChosenCamera } from "../chosen-camera";
import { hasOwnSource, isVirtualCamera, labelOf } from "../flow/camera-nodes";
import {
  addCamera,
  CAMERA_KINDS,
  type CameraKind,
  hasWebcamColors,
  readAnswer,
  setUpCamera,
} from "../flow/camera-setup";
import { button, checkbox, div, element, paragraph, primary, row, setChoices, setText, stack } from "../kit/dom";
import { Notice } from "../kit/notice";
import { text } from "../kit/text";
import { get } from "../requests";

const ICONS: Record<CameraKind, string> = { device: "usb", url: "globe", file: "file-video-o", avrcam: "microchip" };

/** Asks what kind of camera the user has, and then the one thing that it needs. */
export class CameraQuestion {
  /** The user has asked for it. It also shows by itself, where there is nothing to look at. */
  isAsked = false;
  private kind: CameraKind | undefined;
  private readonly notice = new Notice();
  private readonly kinds = CAMERA_KINDS.map((kind) =>
    button(text(`add.kinds.${kind}`), () => this.choose(kind), ICONS[kind]),
  );
  private readonly devices = element("select");
  private readonly answer = element("input", { type: "text", spellcheck: false, autocomplete: "off" });
  private readonly ports = element("datalist", { id: "avrcam-question-ports" });
  private readonly tip = paragraph("hint");
  private readonly reuse = checkbox("", () => this.update());
  private readonly loss = paragraph("warning", text("add.webcamColors"));
  private readonly confirm = primary(this.notice.button(text("add.confirm"), () => this.finish(), "check"));
  private readonly cancel = button(text("add.cancel"), () => this.close());
  private readonly field = element("label");
  private readonly details = stack(this.field, this.ports, this.tip, this.reuse.element, this.loss);
  readonly element = div(
    "avrcam-stack avrcam-question",
    element("b", {}, text("add.question")),
    div("avrcam-kinds", ...this.kinds),
    this.details,
    this.notice.element,
    row(this.confirm, this.cancel),
  );
  private cameraId = "";

  /** `onAnswered` gets the id of the config node. */
  constructor(
    private readonly camera: ChosenCamera,
    private readonly onAnswered: (editorId: string) => void,
  ) {
    this.answer.setAttribute("list", this.ports.id);
    this.answer.onkeydown = ({ key }): void => void (key === "Enter" && this.confirm.click());
  }

  open(isForThisOne: boolean): void {
    this.isAsked = true;
    this.cameraId = "";
    this.update();
    this.reuse.input.checked ||= isForThisOne;
  }

  close(): void {
    this.isAsked = false;
    this.kind = undefined;
    this.answer.value = "";
    this.notice.clear();
  }

  update(): void {
    const { node, editorId } = this.camera;
    // A camera that shows only the demo, or nothing, is waiting for this answer.
    if (editorId !== this.cameraId)
      this.reuse.input.checked =
        node !== undefined && (!hasOwnSource(node) || (!this.camera.live?.status.hasPicture && isVirtualCamera(node)));
    this.cameraId = editorId;
    for (const [index, choice] of this.kinds.entries()) choice.ariaPressed = `${CAMERA_KINDS[index] === this.kind}`;
    this.details.hidden = this.confirm.hidden = !this.kind;
    this.cancel.hidden = !this.isAsked;
    this.reuse.element.hidden = !node;
    setText(this.reuse.label, node ? text("add.reuse", { name: labelOf(node) }) : "");
    this.loss.hidden = !(node && this.kind === "avrcam" && this.reuse.input.checked && hasWebcamColors(node));
  }

  private choose(kind: CameraKind): void {
    const control = kind === "device" ? this.devices : this.answer;
    this.kind = kind;
    this.answer.value = "";
    this.answer.placeholder = kind === "device" ? "" : text(`add.examples.${kind}`);
    this.field.replaceChildren(text(`add.fields.${kind}`), control);
    this.ports.replaceChildren();
    setChoices(this.devices, [["", text("add.firstDevice")]]);
    setText(this.tip, text(`add.tips.${kind}`));
    this.update();
    control.focus();
    this.confirm.scrollIntoView({ block: "nearest" });
    this.notice.attempt(() => this.listChoices(kind));
  }

  private async listChoices(kind: CameraKind): Promise<void> {
    if (kind === "device") {
      const found = await get<Pick<Webcam, "id" | "name">[]>(["devices"]);
      const choices = found.map(({ id, name }) => [id, name] as const);
      if (choices.length > 0) setChoices(this.devices, choices);
      else if (this.kind === kind) this.notice.warn(text("add.noDevices"));
    } else if (kind === "avrcam") {
      const found = await get<PortChoice[]>(["ports"]);
      if (this.kind === kind) this.ports.replaceChildren(...found.map(({ path, label }) => new Option(label, path)));
    }
  }

  private finish(): void {
    const setup = readAnswer(this.kind!, (this.kind === "device" ? this.devices : this.answer).value);
    const reused = this.reuse.input.checked ? this.camera.node : undefined;
    if (reused) setUpCamera(reused, setup);
    const editorId = reused?.id ?? addCamera(setup);
    this.close();
    this.onAnswered(editorId);
  }
}
