import type { Point } from "../../../src/base/points";
import { readOr } from "../../../src/base/validate";
import { SENSOR } from "../../../src/core/protocol/messages";
import { abilitiesOf } from "../../../src/settings";
import type { Live, SentPicture } from "../../../src/workbench/api";
import { button, element, row } from "../../../src/workbench/editor/kit/dom";
import { Notice } from "../../../src/workbench/editor/kit/notice";
import { sleep } from "../../../src/workbench/editor/kit/sleep";
import { sharedText } from "../../../src/workbench/editor/kit/text";
import { get, post } from "../../../src/workbench/editor/requests";
import { canvasOf, decodeSent } from "../../../src/workbench/editor/viewer/pictures";
import { PointsEditor } from "../../../src/workbench/editor/viewer/points-editor";
import { Stage, USUAL_WEBCAM } from "../../../src/workbench/editor/viewer/stage";
import { current } from "./form";

interface BoardOptions {
  tools?: HTMLElement[];
  onChange(points: readonly Point[]): void;
  /** The camera's frames have turned out to be of another size. */
  onResize?(): void;
}

const POLL_PAUSE_MS = 200;

/** The picture of a form's camera, with points to draw on it. It follows the camera for as long as the form is open. */
export class DrawingBoard {
  readonly element: HTMLElement;
  readonly points: PointsEditor;
  readonly hint = element("p", { className: "avrcam-hint" });
  readonly problem = element("p", { className: "avrcam-error", role: "alert" });
  /** Of the camera's frames; a guess until one has come. */
  size = USUAL_WEBCAM;
  private readonly stage = new Stage();
  private readonly notice = new Notice();
  private readonly snapshot = button(
    sharedText("drawing.snapshot"),
    () => this.notice.attempt(() => this.takeSnapshot()),
    "camera",
  );
  private shown: { id: string; sent?: SentPicture; picture?: HTMLCanvasElement } = { id: "" };

  constructor(
    private readonly node: EditorNode,
    private readonly options: BoardOptions,
  ) {
    this.points = new PointsEditor(options.onChange);
    this.stage.element.append(this.points.element);
    this.snapshot.hidden = true;
    const tools = row(
      button(sharedText("drawing.clear"), () => options.onChange([]), "eraser"),
      ...(options.tools ?? []),
      this.snapshot,
    );
    this.element = element(
      "div",
      { className: "avrcam-ui avrcam-stack avrcam-board" },
      this.stage.element,
      this.hint,
      tools,
      this.problem,
      this.notice.element,
    );
    queueMicrotask(() => void this.follow());
  }

  private async follow(): Promise<void> {
    while (this.element.isConnected) {
      const id = String(current(this.node, "camera"));
      if (id !== this.shown.id) this.shown = { id };
      const query = { picture: this.shown.sent?.tag ?? "" };
      const live = RED.nodes.node(id) ? await get<Live | null>(["cameras", id, "live"], query).catch(() => null) : null;
      const picture = live?.picture && (await decodeSent(live.picture).catch(() => undefined));
      if (picture) this.shown = { id, sent: live.picture, picture: canvasOf(picture.picture) };
      this.show(live);
      await sleep(POLL_PAUSE_MS);
    }
  }

  private show(live: Live | null): void {
    const { id, sent, picture } = this.shown;
    const isSensor = readOr(() => abilitiesOf(RED.nodes.node(id) ?? {}).protocol, false);
    const { width, height } = sent ?? live?.frame ?? (isSensor ? SENSOR : USUAL_WEBCAM);
    const isResized = width !== this.size.width || height !== this.size.height;
    this.size = { width, height };
    this.snapshot.hidden = live?.abilities.pictures !== "snapshot";
    this.stage.show({
      size: this.size,
      picture,
      caption: sharedText("drawing.noPicture"),
      frame: live?.frame,
      colors: live?.colors ?? [],
    });
    if (isResized) this.options.onResize?.();
  }

  /** The next poll brings the picture. */
  private async takeSnapshot(): Promise<void> {
    this.snapshot.disabled = true;
    try {
      await post(["cameras", this.shown.id, "snapshot"]);
    } finally {
      this.snapshot.disabled = false;
    }
  }
}
