import { readOr } from "../../../src/base/validate";
import { SENSOR } from "../../../src/core/protocol/messages";
import { abilitiesOf } from "../../../src/settings";
import type { Picture } from "../../../src/vision/pixels/picture";
import type { Live, SentPicture } from "../../../src/workbench/api";
import { button, div } from "../../../src/workbench/editor/kit/dom";
import { sleep } from "../../../src/workbench/editor/kit/sleep";
import { sharedText } from "../../../src/workbench/editor/kit/text";
import { get, post } from "../../../src/workbench/editor/requests";
import { canvasOf, decodeSent } from "../../../src/workbench/editor/viewer/pictures";
import { type Layers, Stage, USUAL_WEBCAM } from "../../../src/workbench/editor/viewer/stage";
import { current } from "./form";

export interface PreviewOptions {
  layersOver?(picture: Picture | undefined): Partial<Layers>;
  /** The camera's frames have turned out to be of another size. */
  onResize?(): void;
}

const POLL_PAUSE_MS = 200;

/** The picture of a form's camera. It follows the camera for as long as the form is open. */
export class CameraPreview {
  readonly stage = new Stage();
  /** Shown for an AVRcam. */
  readonly snapshot = button(sharedText("drawing.snapshot"), () => void this.takeSnapshot(), "camera");
  private live: Live | null = null;
  /** Of the camera's frames; a guess until one has come. */
  size = USUAL_WEBCAM;
  private shown: { id: string; sent?: SentPicture; picture?: Picture; canvas?: HTMLCanvasElement } = { id: "" };

  constructor(
    private readonly node: EditorNode,
    private readonly options: PreviewOptions,
  ) {
    this.snapshot.hidden = true;
    queueMicrotask(() => void this.follow());
  }

  get picture(): Picture | undefined {
    return this.shown.picture;
  }

  /** Puts it into a place of the form, above these parts. */
  showIn(place: string, ...parts: HTMLElement[]): void {
    $(place).append(div("avrcam-ui avrcam-stack avrcam-board", this.stage.element, ...parts));
  }

  private async follow(): Promise<void> {
    while (this.stage.element.isConnected) {
      const id = String(current(this.node, "camera"));
      if (id !== this.shown.id) this.shown = { id };
      const query = { picture: this.shown.sent?.tag ?? "" };
      const live = RED.nodes.node(id) ? await get<Live | null>(["cameras", id, "live"], query).catch(() => null) : null;
      const picture = live?.picture && (await decodeSent(live.picture).catch(() => undefined))?.picture;
      if (picture) this.shown = { id, sent: live.picture, picture, canvas: canvasOf(picture) };
      this.live = live;
      this.redraw();
      await sleep(POLL_PAUSE_MS);
    }
  }

  /** The next poll brings the picture. */
  private async takeSnapshot(): Promise<void> {
    this.snapshot.disabled = true;
    await post(["cameras", this.shown.id, "snapshot"]).catch((cause: Error) =>
      RED.notify($("<p>").text(cause.message).html(), { type: "warning", timeout: 8000 }),
    );
    this.snapshot.disabled = false;
  }

  redraw(): void {
    const { live } = this;
    const { id, sent, picture, canvas } = this.shown;
    const isSensor = readOr(() => abilitiesOf(RED.nodes.node(id) ?? {}).protocol, false);
    const { width, height } = sent ?? live?.frame ?? (isSensor ? SENSOR : USUAL_WEBCAM);
    const isResized = width !== this.size.width || height !== this.size.height;
    this.size = { width, height };
    this.stage.show({
      size: this.size,
      picture: canvas,
      caption: sharedText("drawing.noPicture"),
      frame: live?.frame,
      colors: live?.colors ?? [],
      ...this.options.layersOver?.(picture),
    });
    this.snapshot.hidden = live?.abilities.pictures !== "snapshot";
    if (isResized) this.options.onResize?.();
  }
}
