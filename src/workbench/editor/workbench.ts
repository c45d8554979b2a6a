import { asError } from "../../base/errors";
import type { Live } from "../api";
import { ChosenCamera } from "./chosen-camera";
import { CameraBar } from "./panels/camera-bar";
import { ColorsPanel } from "./panels/colors-panel";
import { LogPanel } from "./panels/log-panel";
import { PicturePanel } from "./panels/picture-panel";
import { RecordingsPanel } from "./panels/recordings-panel";
import { SensorPanel } from "./panels/sensor-panel";
import { get } from "./requests";
import "./workbench.css";

const POLL_PAUSE_MS = 70;
const IDLE_PAUSE_MS = 500;

/** The sidebar. While it is shown it polls its camera, one request at a time, and lets each panel update itself. */
export class Workbench {
  private readonly camera = new ChosenCamera();
  private readonly bar = new CameraBar(this.camera, () => this.startOver());
  private readonly picture: PicturePanel = new PicturePanel(this.camera, (...lesson) => this.colors.teach(...lesson));
  private readonly colors = new ColorsPanel(this.camera, this.picture);
  private readonly sensor = new SensorPanel(this.camera);
  private readonly recordings = new RecordingsPanel(this.camera);
  private readonly log = new LogPanel(this.camera);
  private readonly panels = [this.bar, this.picture, this.colors, this.sensor, this.recordings, this.log];
  private isShown = false;
  private isPolling = false;

  constructor(content: HTMLElement) {
    content.append(...this.panels.map(({ element }) => element));
    // The editor's shortcuts would otherwise act on the canvas: Delete, the arrows and Enter are all bound.
    content.addEventListener("keydown", (event) => {
      if (!event.ctrlKey && !event.metaKey) event.stopPropagation();
    });
  }

  setShown(isShown: boolean): void {
    this.isShown = isShown;
    if (!isShown) this.recordings.pause();
    else if (!this.isPolling) void this.poll();
  }

  private startOver(): void {
    this.camera.live = undefined;
    for (const panel of [this.picture, this.colors, this.log]) panel.reset();
  }

  private async poll(): Promise<void> {
    this.isPolling = true;
    try {
      while (this.isShown) {
        this.bar.listCameras();
        await this.fetchLive();
        for (const panel of this.panels) panel.update();
        await new Promise((resolve) => setTimeout(resolve, this.camera.live ? POLL_PAUSE_MS : IDLE_PAUSE_MS));
      }
    } finally {
      this.isPolling = false;
    }
  }

  private async fetchLive(): Promise<void> {
    const { id } = this.camera;
    const query = { picture: this.picture.wantedAfter, log: this.log.wantedAfter };
    const answer = id ? await get<Live | null>(["cameras", id, "live"], query).catch(asError) : null;
    if (id !== this.camera.id) return;
    this.camera.live = answer instanceof Error ? undefined : (answer ?? undefined);
    this.bar.failure = answer instanceof Error ? answer.message : undefined;
    await this.picture.receive(this.camera.live?.picture);
  }
}
