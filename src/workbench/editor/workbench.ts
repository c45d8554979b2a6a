import { asError } from "../../base/errors";
import type { Box } from "../../base/geometry";
import type { Picture } from "../../vision/pixels/picture";
import type { Live } from "../api";
import { ChosenCamera } from "./chosen-camera";
import { div } from "./kit/dom";
import { sleep } from "./kit/sleep";
import { AdvicePanel } from "./panels/advice-panel";
import { CameraBar } from "./panels/camera-bar";
import { ColorsPanel } from "./panels/colors-panel";
import { ControlPanel } from "./panels/control-panel";
import { Guide } from "./panels/guide";
import { LogPanel } from "./panels/log-panel";
import { MarkersPanel } from "./panels/markers-panel";
import { MeasurePanel } from "./panels/measure-panel";
import { MessagesPanel } from "./panels/messages-panel";
import { PicturePanel } from "./panels/picture-panel";
import { PlacesPanel } from "./panels/places-panel";
import { RecordingsPanel } from "./panels/recordings-panel";
import { SensorPanel } from "./panels/sensor-panel";
import { TapePanel } from "./panels/tape-panel";
import { get } from "./requests";
import { Screen } from "./viewer/screen";
import "./workbench.css";
import "./layout.css";

const POLL_PAUSE_MS = 50;
const IDLE_PAUSE_MS = 500;

/** While it is shown it polls its camera, one request at a time, and lets each panel update itself. */
export class Workbench {
  private readonly camera = new ChosenCamera();
  private readonly bar = new CameraBar(this.camera, {
    onChosen: () => this.startOver(),
    onToggleSize: () => this.setFull(!this.isFull),
    onOpenForm: () => this.setFull(false),
    onAdd: () => this.picture.askForCamera(),
    onSource: () => this.picture.askForCamera(true),
  });
  private readonly screen: Screen = new Screen(this.camera, {
    onPick: (...pick) => this.picture.notice.attempt(() => this.pick(...pick)),
    onReject: (...pick) => this.picture.notice.attempt(() => this.colors.reject(...pick)),
    onMove: () => this.picture.update(),
  });
  private readonly picture: PicturePanel = new PicturePanel(this.camera, this.screen, {
    onCamera: (editorId) => this.choose(editorId),
    onJob: (name, nodeId) => this.guide.begin(name, nodeId),
    onEnlarge: () => this.setFull(true),
  });
  private readonly colors = new ColorsPanel(this.camera, this.screen, this.picture);
  private readonly tape = new TapePanel(this.camera, this.screen, this.picture.notice);
  private readonly places = new PlacesPanel(this.camera, this.screen, this.picture.notice);
  private readonly markers = new MarkersPanel(this.camera, this.screen, this.colors, this.picture.notice);
  private readonly guide: Guide = new Guide(this.camera, this.screen, {
    line: (node) => this.places.edit(node, true),
    area: (node) => this.places.edit(node, true),
    spot: (node) => this.places.askForSpot(node),
    tape: () => this.tape.ask(),
    marker: () => this.markers.askForRear(),
  });
  private readonly measure = new MeasurePanel(this.camera, this.screen);
  private readonly recordings = new RecordingsPanel(this.camera);
  private readonly log = new LogPanel(this.camera);
  private readonly sidePanels = [
    new AdvicePanel(this.camera, this.picture),
    this.tape,
    this.places,
    this.colors,
    this.markers,
    new MessagesPanel(this.camera, () => this.picture.askForJob()),
    this.measure,
    new ControlPanel(this.camera),
    new SensorPanel(this.camera),
    this.recordings,
    this.log,
  ];
  private readonly side = div("avrcam-side", ...this.sidePanels.map((panel) => panel.element));
  private readonly element = div("avrcam-ui avrcam-workbench", this.bar.element, this.picture.element, this.side);
  private readonly life = new AbortController();
  private isShown = false;
  private isFull = false;
  private isPolling = false;

  /** `home` is its place in the sidebar. */
  constructor(private readonly home: HTMLElement) {
    this.element.tabIndex = -1;
    this.element.onkeydown = (event): void => this.type(event);
    this.picture.banners.prepend(this.guide.element);
    this.picture.takeFilesFrom(this.element);
    home.append(this.element);
    this.update();
    new ResizeObserver(() => this.followVisibility()).observe(this.element);
    // A click on Deploy takes the focus out of the full view.
    document.addEventListener("keydown", ({ key }) => key === "Escape" && this.setFull(false), this.life);
    document.addEventListener("visibilitychange", () => this.followVisibility(), this.life);
  }

  /** Switches to the camera of a config node. */
  choose(editorId: string): void {
    this.bar.listCameras(editorId);
  }

  /** The full view covers the editor but for its header, which has the Deploy button. */
  setFull(isFull: boolean): void {
    if (isFull === this.isFull) return;
    this.isFull = isFull;
    this.bar.showSize(isFull);
    this.element.classList.toggle("avrcam-full", isFull);
    const header = document.querySelector("#red-ui-header")?.getBoundingClientRect();
    this.element.style.top = isFull ? `${header?.bottom ?? 0}px` : "";
    (isFull ? (document.querySelector("#red-ui-editor") ?? document.body) : this.home).append(this.element);
    this.element.focus();
  }

  close(): void {
    this.picture.stopFeeding();
    this.life.abort();
    this.element.remove();
    this.followVisibility();
  }

  private followVisibility(): void {
    this.isShown = this.element.offsetWidth > 0 && this.element.offsetHeight > 0 && !document.hidden;
    if (this.isShown && !this.isPolling) void this.poll();
    if (this.isShown) return;
    this.recordings.pause();
    this.picture.strip.reset();
  }

  /** The editor's shortcuts would otherwise act on the canvas: Delete, the arrows, Enter and paste are all bound. */
  private type(event: KeyboardEvent): void {
    const hasControl = event.ctrlKey || event.metaKey;
    if (event.key === "Escape") this.setFull(false);
    if (hasControl && event.key === "z" && !(event.target instanceof HTMLInputElement && event.target.type !== "range"))
      this.colors.undo();
    if (!(hasControl && event.key === "d")) event.stopPropagation();
  }

  private pick(picture: Picture, region: Box, isShiftHeld: boolean): unknown {
    const { nextPick } = this.screen;
    this.screen.nextPick = undefined;
    return nextPick ? nextPick(picture, region) : this.colors.teach(picture, region, isShiftHeld);
  }

  private startOver(): void {
    this.camera.live = undefined;
    for (const panel of [this.picture, this.colors, this.places, this.measure, this.log]) panel.reset();
    this.guide.end();
  }

  private update(): void {
    for (const panel of [this.bar, this.guide, ...this.sidePanels, this.picture]) panel.update();
  }

  private async poll(): Promise<void> {
    this.isPolling = true;
    try {
      while (this.isShown) {
        this.bar.listCameras();
        await this.fetchLive();
        this.update();
        const isMoving = this.camera.live || this.screen.preview;
        await sleep(isMoving ? POLL_PAUSE_MS : IDLE_PAUSE_MS);
      }
    } finally {
      this.isPolling = false;
    }
  }

  private async fetchLive(): Promise<void> {
    const { id } = this.camera;
    const query = { picture: this.screen.wantedAfter, log: this.log.wantedAfter };
    const askedAt = performance.now();
    const answer = id ? await get<Live | null>(["cameras", id, "live"], query).catch(asError) : null;
    if (id !== this.camera.id) return;
    this.camera.askedAt = askedAt;
    this.camera.live = answer instanceof Error ? undefined : (answer ?? undefined);
    this.bar.failure = answer instanceof Error ? answer.message : undefined;
    await this.screen.receive(this.camera.live?.picture);
    this.picture.strip.note();
  }
}
