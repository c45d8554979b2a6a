import type { Box } from "../../../base/geometry";
import type { Color } from "../../../vision/color/color";
import { bayerPicture, mosaicOf } from "../../../vision/pixels/bayer";
import type { Picture } from "../../../vision/pixels/picture";
import type { SentPicture } from "../../api";
import type { ChosenCamera } from "../chosen-camera";
import { button, checkbox, element, row, setText, titled } from "../kit/dom";
import { chooseFile, saveButton } from "../kit/files";
import { Notice } from "../kit/notice";
import { text } from "../kit/text";
import { post } from "../requests";
import { lightUp } from "../viewer/light-up";
import { Picker } from "../viewer/picker";
import { canvasOf, decodeSent, openPicture, type Shown, saveByr, savePng } from "../viewer/pictures";
import { Stage } from "../viewer/stage";

export type TeachFrom = (picture: Picture, region: Box, isShiftHeld: boolean) => void;

/** The live view, or a still to teach from: a snapshot, a file, or the live picture at the moment of a click. */
export class PicturePanel {
  readonly element: HTMLElement;
  private live: Shown | undefined;
  private liveTag = "";
  private still: Shown | undefined;
  private isStill = false;
  private isTakingSnapshot = false;
  private litColors: readonly Color[] = [];
  private painted: { inputs: unknown[]; canvas: HTMLCanvasElement } | undefined;

  private readonly stage = new Stage();
  private readonly picker: Picker;
  private readonly notice = new Notice();
  private readonly liveButton = button(text("view.live"), () => this.showLive());
  private readonly stillButton = button(text("view.still"), () => this.showStill(this.still ?? this.live));
  private readonly snapshot = button(
    text("view.snapshot"),
    () => this.notice.attempt(() => this.takeSnapshot()),
    "camera",
  );
  private readonly progress = element("progress", { max: 1, ariaLabel: text("view.progress") });
  private readonly readout = element("p", { className: "avrcam-hint avrcam-readout-line" });
  private readonly mask = checkbox(text("view.mask"), () => this.update());
  private readonly bayer = checkbox(text("view.bayer"), () => this.update());
  private readonly saveButtons = [
    saveButton("PNG", () => this.shown && savePng(this.viewOf(this.shown))),
    saveButton(".byr", () => this.shown && saveByr(this.shown)),
  ];

  constructor(
    private readonly camera: ChosenCamera,
    teachFrom: TeachFrom,
  ) {
    this.picker = new Picker(this.stage.canvas, {
      size: () => this.shown?.picture,
      onGrab: () => this.showStill(this.shown),
      onMove: () => this.update(),
      onPick: (region, isShiftHeld) =>
        this.notice.attempt(() => this.shown && teachFrom(this.shown.picture, region, isShiftHeld)),
    });
    Object.assign(this.stage.canvas, { role: "application", ariaLabel: text("view.picture") });
    const open = (file: File): void => this.notice.attempt(async () => this.showNew(await openPicture(file)));
    const openButton = button(text("view.open"), () => chooseFile("image/*,.byr", open), "folder-open-o");
    this.element = element(
      "div",
      { className: "avrcam-stack avrcam-picture" },
      row(
        element("span", { className: "avrcam-switch avrcam-grow" }, this.liveButton, this.stillButton),
        this.snapshot,
      ),
      element("div", { className: "avrcam-screen" }, this.stage.element, this.progress),
      this.readout,
      this.notice.element,
      row(this.mask.element, this.bayer.element),
      row(titled(openButton, text("view.openTitle")), ...this.saveButtons),
    );
  }

  /** The tag of the live picture that it has. Undefined while it needs none. */
  get wantedAfter(): string | undefined {
    return this.isStill ? undefined : this.liveTag;
  }

  async receive(sent: SentPicture | undefined): Promise<void> {
    if (!sent) return;
    this.liveTag = sent.tag;
    this.live = await decodeSent(sent).catch(() => undefined);
  }

  reset(): void {
    this.live = this.still = undefined;
    this.liveTag = "";
    this.notice.clear();
    this.showLive();
  }

  showLive(): void {
    this.isStill = false;
    this.mask.input.checked = false;
    this.update();
  }

  /** The colors to light up. After an edit they are shown at once. */
  light(colors: readonly Color[], isEdit: boolean): void {
    this.litColors = colors;
    this.mask.input.checked ||= isEdit;
    this.update();
  }

  update(): void {
    const { shown, isStill } = this;
    const { live, takesCommands } = this.camera;
    this.liveButton.ariaPressed = `${!isStill}`;
    this.stillButton.ariaPressed = `${isStill}`;
    this.stillButton.disabled = !this.still && !this.live;
    this.snapshot.disabled = !takesCommands || this.isTakingSnapshot;
    for (const control of [...this.saveButtons, this.mask.input, this.bayer.input]) control.disabled = !shown;
    this.progress.hidden = !this.isTakingSnapshot;
    this.progress.value = live?.progress ?? 0;
    setText(this.readout, this.readoutText());
    this.stage.show({
      picture: shown && this.canvasFor(shown),
      caption: live?.abilities.protocol ? text("view.noPicture") : undefined,
      zones: live?.zones,
      frame: isStill ? undefined : live?.frame,
      colors: live?.colors ?? [],
      selection: this.picker.selection,
    });
  }

  private get shown(): Shown | undefined {
    return this.isStill ? this.still : this.live;
  }

  private showStill(still: Shown | undefined): void {
    this.still = still;
    this.isStill = still !== undefined;
    this.update();
  }

  private showNew(still: Shown): void {
    this.mask.input.checked = false;
    this.showStill(still);
  }

  private async takeSnapshot(): Promise<void> {
    const { id } = this.camera;
    this.isTakingSnapshot = true;
    try {
      const snapshot = await decodeSent(await post<SentPicture>(["cameras", id, "snapshot"]));
      if (id === this.camera.id) this.showNew(snapshot);
    } finally {
      this.isTakingSnapshot = false;
    }
  }

  private viewOf({ picture, mosaic }: Shown): Picture {
    return this.bayer.input.checked ? bayerPicture(mosaic ?? mosaicOf(picture)) : picture;
  }

  private canvasFor(shown: Shown): HTMLCanvasElement {
    const isLit = this.mask.input.checked;
    const inputs = [shown, this.bayer.input.checked, isLit && JSON.stringify(this.litColors)];
    if (!this.painted?.inputs.every((input, index) => input === inputs[index])) {
      const view = this.viewOf(shown);
      this.painted = { inputs, canvas: canvasOf(isLit ? lightUp(view, shown.picture, this.litColors) : view) };
    }
    return this.painted.canvas;
  }

  private readoutText(): string {
    const picture = this.shown?.picture;
    if (!picture) return "";
    const { x, y } = this.picker.at ?? { x: picture.width, y: 0 };
    if (x >= picture.width || y >= picture.height) return text("view.hint");
    const [red, green, blue] = picture.data.subarray((y * picture.width + x) * picture.channels);
    return `x ${x}, y ${y}: R ${red}, G ${green}, B ${blue}`;
  }
}
