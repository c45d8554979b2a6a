import type { SentPicture } from "../../api";
import { BrowserSource } from "../browser-source";
import type { ChosenCamera } from "../chosen-camera";
import { button, checkbox, element, icon, primary, relabel, row, setText, titled } from "../kit/dom";
import { chooseFile, onFileGiven, saveButton } from "../kit/files";
import { Notice } from "../kit/notice";
import { text } from "../kit/text";
import { post } from "../requests";
import { decodeSent, openPicture, saveByr, savePng } from "../viewer/pictures";
import type { Screen } from "../viewer/screen";

/** The picture, and the ways to get one: the camera's own, this computer's camera, a file or a snapshot. */
export class PicturePanel {
  readonly element: HTMLElement;
  /** Also for what a click on the picture has come to. */
  readonly notice = new Notice();
  private isTakingSnapshot = false;
  private readonly source: BrowserSource;
  private readonly webcam = primary(
    button(text("webcam.use"), () => this.notice.attempt(() => this.show()), "video-camera"),
  );
  private readonly snapshot = primary(
    button(text("view.snapshot"), () => this.notice.attempt(() => this.takeSnapshot()), "camera"),
  );
  private readonly open = titled(
    button(text("view.open"), () => chooseFile("image/*,video/*,.byr", this.take), "folder-open-o"),
    text("view.openTitle"),
  );
  private readonly freeze = button("", () => {
    this.screen.still = this.screen.still ? undefined : this.screen.shown;
    this.update();
  });
  private readonly feedText = element("span", { className: "avrcam-grow" });
  private readonly banner = element(
    "div",
    { className: "avrcam-row avrcam-banner", role: "status" },
    icon("circle"),
    this.feedText,
    button(text("webcam.stop"), () => this.stopFeeding(), "stop"),
  );
  private readonly caption = element("p", { className: "avrcam-caption" });
  private readonly progress = element("progress", { max: 1, ariaLabel: text("view.progress") });
  private readonly readout = element("p", { className: "avrcam-hint avrcam-readout-line" });
  private readonly mask = checkbox(text("view.mask"), () => this.update());
  private readonly bayer = checkbox(text("view.bayer"), () => this.update());
  private readonly savePng = saveButton("PNG", () => savePng(this.screen.plainPicture!));
  private readonly saveByr = saveButton(".byr", () => saveByr(this.screen.shown!));

  /** `addCamera` adds a virtual camera with a small flow, and chooses it. */
  constructor(
    private readonly camera: ChosenCamera,
    private readonly screen: Screen,
    private readonly addCamera: () => void,
  ) {
    this.source = new BrowserSource(camera, (cause) => this.notice.fail(cause));
    screen.stage.element.append(this.caption, this.progress);
    this.element = element(
      "div",
      { className: "avrcam-picture" },
      element(
        "div",
        { className: "avrcam-row avrcam-sources" },
        this.banner,
        this.webcam,
        this.snapshot,
        this.open,
        this.freeze,
      ),
      element("div", { className: "avrcam-screen" }, screen.stage.element),
      this.notice.element,
      this.readout,
      row(
        this.mask.element,
        this.bayer.element,
        element("span", { className: "avrcam-grow" }),
        this.savePng,
        this.saveByr,
      ),
    );
  }

  /** Files that are dropped or pasted anywhere on `area` become the picture. */
  takeFilesFrom(area: HTMLElement): void {
    onFileGiven(area, this.take);
  }

  stopFeeding(): void {
    this.source.stop();
  }

  reset(): void {
    this.source.stop();
    this.screen.reset();
    this.notice.clear();
    this.bayer.input.checked = false;
  }

  update(): void {
    const { screen, source } = this;
    const { live, takesCommands, mayWrite, abilities } = this.camera;
    screen.preview = live ? undefined : source.preview;
    screen.showsMask = this.mask.input.checked;
    screen.showsBayer = this.bayer.input.checked;
    this.banner.hidden = !source.name;
    setText(this.feedText, text(live ? "webcam.feeding" : "webcam.waiting", { name: source.name ?? "" }));
    this.webcam.hidden = abilities.pictures !== "live" || !this.banner.hidden;
    this.webcam.disabled = !mayWrite;
    this.open.hidden = !abilities.teaching;
    this.snapshot.hidden = !(abilities.protocol && abilities.teaching);
    this.snapshot.classList.toggle("primary", this.webcam.hidden && this.banner.hidden);
    this.snapshot.disabled = !takesCommands || this.isTakingSnapshot;
    this.freeze.hidden = !screen.still && !(screen.shown && abilities.pictures === "live");
    relabel(this.freeze, text(screen.still ? "view.live" : "view.freeze"), screen.still ? "play" : "pause");
    for (const control of [this.savePng, this.mask.element]) control.hidden = !screen.shown;
    for (const control of [this.saveByr, this.bayer.element]) control.hidden = !screen.shown || !abilities.protocol;
    this.progress.hidden = !this.isTakingSnapshot;
    this.progress.value = live?.progress ?? 0;
    setText(
      this.caption,
      screen.shown || screen.frame?.objects.length || this.isTakingSnapshot ? "" : text(this.captionKey),
    );
    setText(this.readout, screen.readout || (screen.shown && abilities.teaching ? text("view.hint") : ""));
    screen.draw();
  }

  private get captionKey(): string {
    const { id, live, abilities } = this.camera;
    if (!id) return "view.noCamera";
    const isRunning = live && !["offline", "no-answer", "disconnected"].includes(live.status.state);
    return isRunning ? `view.without.${abilities.pictures}` : "view.notRunning";
  }

  private readonly take = (file: File): void =>
    this.notice.attempt(async () => {
      const { abilities, mayWrite } = this.camera;
      if (abilities.pictures === "live" && mayWrite && !/\.byr$/i.test(file.name)) return this.show(file);
      if (file.type.startsWith("video/"))
        throw new Error(text(mayWrite ? "errors.videoNeedsVirtual" : "errors.forbidden"));
      this.screen.still = await openPicture(file);
    });

  private async show(file?: File): Promise<void> {
    if (!this.camera.id) this.addCamera();
    await this.source.start(file);
    this.screen.still = undefined;
  }

  private async takeSnapshot(): Promise<void> {
    const { id } = this.camera;
    this.isTakingSnapshot = true;
    try {
      const snapshot = await decodeSent(await post<SentPicture>(["cameras", id, "snapshot"]));
      if (id === this.camera.id) this.screen.still = snapshot;
    } finally {
      this.isTakingSnapshot = false;
    }
  }
}
