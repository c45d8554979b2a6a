import { NO_SOURCE } from "../../../core/camera/camera";
import type { SentPicture } from "../../api";
import { ageInWords } from "../../status-look";
import { BrowserSource } from "../browser-source";
import type { ChosenCamera } from "../chosen-camera";
import { hasOwnSource } from "../flow/camera-nodes";
import { addCamera } from "../flow/camera-setup";
import type { JobName } from "../flow/jobs";
import { button, checkbox, div, element, relabel, row, setText, span } from "../kit/dom";
import { onFileGiven, openButton, saveButton } from "../kit/files";
import { statusText, text } from "../kit/text";
import { post } from "../requests";
import { openPicture, type Shown, saveByr, savePng } from "../viewer/pictures";
import type { Screen } from "../viewer/screen";
import { CameraQuestion } from "./camera-question";
import { FeedSign } from "./feed-sign";
import { JobQuestion } from "./job-question";
import { ScreenPanel } from "./panel";
import { Strip } from "./strip";

export interface PictureEvents {
  /** A camera was added or set up, and is to be shown. */
  onCamera(editorId: string): void;
  onJob(name: JobName, nodeId: string): void;
  onEnlarge(): void;
}

/** What a picture must say of itself, lest it pass for what the user's camera sees now. */
function badgeOf({ isDemo, takenAt }: Shown): string {
  if (isDemo) return text("view.demo");
  return takenAt === undefined ? "" : ageInWords(performance.now() - takenAt, statusText);
}

/**
 * The picture, and the ways to get one: the camera's own, this computer's camera, a file or a snapshot. Its notice is
 * also for what a click on the picture has come to.
 */
export class PicturePanel extends ScreenPanel {
  readonly strip = new Strip(this.camera, this.screen);
  /** For what the user is asked to do, and how a correction went. */
  readonly banners = div("avrcam-banners");
  private isTakingSnapshot = false;
  private readonly source: BrowserSource = new BrowserSource({
    onChange: () => this.sign.update(),
    onFailure: (cause) => void RED.notify(cause, { type: "warning", timeout: 15_000 }),
  });
  private readonly sign = new FeedSign(this.source);
  private readonly question = new CameraQuestion(this.camera, (editorId) => {
    // Its pictures would hide those of the camera that the user has just chosen.
    if (this.isFeeding && editorId === this.camera.editorId) this.source.stop();
    this.screen.still = undefined;
    this.notice.clear();
    this.events.onCamera(editorId);
    this.job.isAsked = !this.camera.isFollowed;
    this.update();
  });
  private readonly job = new JobQuestion(this.camera, (...job) => {
    this.events.onJob(...job);
    this.update();
  });
  private readonly frame = div("avrcam-screen", this.screen.stage.element);
  private readonly webcam = this.notice.button(text("webcam.use"), () => this.show(), "video-camera");
  private readonly snapshot = this.notice.button(text("view.snapshot"), () => this.takeSnapshot(), "camera");
  private readonly open = openButton(text("view.open"), "image/*,video/*,.byr", (file) => this.take(file));
  private readonly freeze = button("", () => {
    this.screen.still = this.screen.still ? undefined : this.screen.shown;
    this.update();
  });
  private readonly zoom = button("", () => this.setZoomed(!this.isZoomed));
  private readonly badge = span("avrcam-badge");
  private readonly caption = element("p", { className: "avrcam-caption" });
  private readonly progress = element("progress", { max: 1, ariaLabel: text("view.progress") });
  private readonly readout = element("p", { className: "avrcam-hint avrcam-readout-line" });
  private readonly mask = checkbox(text("view.mask"), () => this.update());
  private readonly bayer = checkbox(text("view.bayer"), () => this.update());
  private readonly savePng = saveButton("PNG", () => savePng(this.screen.plainPicture!));
  private readonly saveByr = saveButton(".byr", () => saveByr(this.screen.shown!));
  readonly element = div(
    "avrcam-picture",
    div("avrcam-row avrcam-sources", this.webcam, this.snapshot, this.open, this.freeze, this.zoom),
    this.question.element,
    this.job.element,
    this.frame,
    this.strip.element,
    this.banners,
    this.notice.element,
    this.readout,
    row(this.mask.element, this.bayer.element, span("avrcam-grow"), this.savePng, this.saveByr),
  );

  constructor(
    camera: ChosenCamera,
    screen: Screen,
    private readonly events: PictureEvents,
  ) {
    super(camera, screen);
    const enlarge = element("button", { type: "button", className: "avrcam-enlarge", onclick: events.onEnlarge });
    enlarge.append(span("avrcam-badge", text("view.tooSmall")));
    screen.stage.element.append(this.caption, this.badge, this.progress, enlarge);
    this.zoom.classList.add("avrcam-zoom");
    this.open.title = text("view.openTitle");
  }

  /** Files that are dropped or pasted anywhere on `area` become the picture. */
  takeFilesFrom(area: HTMLElement): void {
    onFileGiven(area, (file) => this.take(file));
  }

  /** Whether this page shows its pictures to the chosen camera. */
  get isFeeding(): boolean {
    return this.source.cameraId === this.camera.id;
  }

  get isAsking(): boolean {
    const { node, live } = this.camera;
    if (this.question.isAsked || !RED.user.hasPermission("flows.write")) return this.question.isAsked;
    const seesNothing = live ? live.status.source === NO_SOURCE : node?.scene === false;
    return !this.isFeeding && !this.screen.still && (!node || (seesNothing && !hasOwnSource(node)));
  }

  askForJob(): void {
    this.job.isAsked = true;
    this.update();
    this.job.element.scrollIntoView({ block: "nearest" });
  }

  /** With `isForThisOne`, the answer changes what the chosen camera looks at. */
  askForCamera(isForThisOne = false): void {
    this.job.isAsked = false;
    this.question.open(isForThisOne);
    this.update();
    this.question.element.scrollIntoView({ block: "nearest" });
  }

  stopFeeding(): void {
    this.source.stop();
  }

  reset(): void {
    this.question.close();
    this.job.isAsked = false;
    this.strip.reset();
    this.screen.reset();
    this.setZoomed(false);
    this.notice.clear();
    this.bayer.input.checked = false;
  }

  update(): void {
    const { screen, isFeeding, isAsking, isZoomed } = this;
    const { live, takesCommands, mayWrite, abilities } = this.camera;
    screen.preview = live || !isFeeding ? undefined : this.source.preview;
    this.question.update();
    this.job.update();
    this.strip.update();
    this.question.element.hidden = !isAsking || this.job.isAsked;
    this.element.classList.toggle("avrcam-asking", isAsking || this.job.isAsked);
    screen.showsMask = this.mask.input.checked;
    screen.showsBayer = this.bayer.input.checked;
    this.webcam.hidden = abilities.pictures !== "live" || isFeeding;
    this.webcam.classList.toggle("primary", !this.camera.node || !hasOwnSource(this.camera.node));
    this.webcam.disabled = !mayWrite;
    this.open.hidden = !abilities.teaching;
    this.snapshot.hidden = !(abilities.protocol && abilities.teaching);
    this.snapshot.classList.toggle("primary", abilities.pictures !== "live");
    this.snapshot.disabled = !takesCommands || this.isTakingSnapshot;
    this.freeze.hidden = !screen.still && !(screen.shown && abilities.pictures === "live");
    relabel(this.freeze, text(screen.still ? "view.live" : "view.freeze"), screen.still ? "play" : "pause");
    relabel(this.zoom, text(isZoomed ? "view.zoomOut" : "view.zoomIn"), isZoomed ? "search-minus" : "search-plus");
    if (!screen.shown) this.setZoomed(false);
    for (const control of [this.savePng, this.mask.element, this.zoom]) control.hidden = !screen.shown;
    for (const control of [this.saveByr, this.bayer.element]) control.hidden = !screen.shown || !abilities.protocol;
    this.progress.hidden = !this.isTakingSnapshot;
    this.progress.value = live?.progress ?? 0;
    const isBlank = !screen.shown && !screen.frame?.objects.length && !this.isTakingSnapshot;
    setText(this.caption, isBlank ? text(this.captionKey) : "");
    setText(this.badge, screen.shown ? badgeOf(screen.shown) : "");
    setText(this.readout, screen.readout || (screen.shown && abilities.teaching ? text("view.hint") : ""));
    screen.draw();
  }

  private get isZoomed(): boolean {
    return this.frame.classList.contains("avrcam-zoomed");
  }

  /** The picture grows within its frame, which then scrolls. */
  private setZoomed(isZoomed: boolean): void {
    const { frame } = this;
    if (isZoomed === this.isZoomed) return;
    frame.classList.toggle("avrcam-zoomed", isZoomed);
    frame.scrollTo((frame.scrollWidth - frame.clientWidth) / 2, (frame.scrollHeight - frame.clientHeight) / 2);
  }

  private get captionKey(): string {
    const { id, live, abilities, node } = this.camera;
    if (!id) return "camera.none";
    if (node?.changed && !(live && abilities.pictures === "none")) return "view.afterDeploy";
    const isRunning = live && !["offline", "no-answer", "disconnected"].includes(live.status.state);
    return isRunning ? `view.without.${abilities.pictures}` : "view.notRunning";
  }

  private take(file: File): void {
    this.notice.attempt(async () => {
      const { abilities, mayWrite } = this.camera;
      if (abilities.pictures === "live" && mayWrite && !/\.byr$/i.test(file.name)) return this.show(file);
      if (file.type.startsWith("video/"))
        throw new Error(text(mayWrite ? "errors.videoNeedsVirtual" : "errors.forbidden"));
      this.screen.still = await openPicture(file);
    });
  }

  private async show(file?: File): Promise<void> {
    const isNew = !this.camera.id;
    if (isNew) this.events.onCamera(addCamera());
    await this.source.start(this.camera.id, file);
    this.question.close();
    this.job.isAsked = isNew;
    this.screen.still = undefined;
  }

  private async takeSnapshot(): Promise<void> {
    const { id } = this.camera;
    this.isTakingSnapshot = true;
    try {
      const sent = await post<SentPicture>(["cameras", id, "snapshot"]);
      const snapshot = await this.screen.decode(sent, this.camera.abilities.port ? 0 : undefined);
      if (id === this.camera.id) this.screen.still = snapshot;
    } finally {
      this.isTakingSnapshot = false;
    }
  }
}
