import type { Box } from "../../../base/geometry";
import { atOnce } from "../../../base/work";
import { engineOf } from "../../../core/camera/engines";
import { readColors } from "../../../vision/color/read-colors";
import type { Picture, Rgb } from "../../../vision/pixels/picture";
import { teach } from "../../../vision/teaching/teach";
import type { ChosenCamera } from "../chosen-camera";
import { ColorEditor } from "../colors/color-editor";
import { nameForClick } from "../colors/naming";
import { button, checkbox, row, section, titled } from "../kit/dom";
import { Notice } from "../kit/notice";
import { text } from "../kit/text";
import type { PicturePanel } from "./picture-panel";

const areSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** A draft of the colors. It follows the running camera until the user edits it, and again once the camera runs it. */
export class ColorsPanel {
  readonly element: HTMLDetailsElement;
  private isEdited = false;
  private readonly editor = new ColorEditor(() => this.noteEdit());
  private readonly notice = new Notice();
  private readonly widen = checkbox(text("colors.widen"), () => {});
  private readonly tryButton = this.action("try", "play", () => this.tryOut());
  private readonly keepButton = this.action("keep", "check", () => this.keep());
  private readonly revertButton = this.action("revert", "undo", () => this.revert());
  private readonly addFlow = button(text("colors.addFlow"), () => this.camera.addTrackingFlow(), "plus");

  constructor(
    private readonly camera: ChosenCamera,
    private readonly picture: PicturePanel,
  ) {
    const actions = row(this.tryButton, this.keepButton, this.revertButton, this.addFlow);
    this.element = section(text("colors.title"), actions, this.notice.element, this.editor.element, this.widen.element);
    this.element.open = true;
  }

  /** Throws if the color cannot be learned there. */
  teach(picture: Picture, region: Box, isShiftHeld: boolean): void {
    const { colors, selected } = this.editor;
    const { hueColors } = this.camera.abilities;
    const widened = isShiftHeld || this.widen.input.checked ? selected : undefined;
    const name = widened?.name ?? ((typical: Rgb): string => nameForClick(typical, colors, hueColors));
    const taught = atOnce(
      teach(picture, { name, region, add: widened !== undefined }, colors, engineOf(this.camera.abilities)),
    );
    this.editor.show(taught.colors, taught.color.name);
    this.element.open = true;
    this.noteEdit();
    if (taught.warnings.length > 0) this.notice.fail(taught.warnings.join("\n"));
  }

  reset(): void {
    this.isEdited = false;
    this.notice.clear();
  }

  update(): void {
    const { live, configuredColors, takesCommands, mayEditNode } = this.camera;
    const running = live?.colors ?? configuredColors ?? [];
    this.editor.setAllowsHue(this.camera.abilities.hueColors);
    if (areSame(this.editor.colors, running)) this.isEdited &&= !live;
    else if (!this.isEdited) {
      this.editor.show(running);
      this.picture.light(running, false);
    }
    const isUsable = this.editor.problem === "";
    const isKept = areSame(this.editor.colors, configuredColors);
    // Trying no colors would only wipe a real camera's stored map.
    this.tryButton.disabled = !takesCommands || !isUsable || this.editor.colors.length === 0;
    this.keepButton.disabled = !mayEditNode || !isUsable || isKept;
    this.revertButton.disabled = isKept || !configuredColors;
    this.addFlow.hidden = !mayEditNode || this.camera.hasTrackNode;
    this.widen.element.hidden = !this.editor.selected;
  }

  private noteEdit(): void {
    this.isEdited = true;
    this.notice.clear();
    this.picture.light(this.editor.colors, true);
    this.update();
  }

  private async tryOut(): Promise<void> {
    await this.camera.command("setColors", this.editor.colors);
    if (this.camera.live?.status.state !== "tracking") await this.camera.command("startTracking");
    this.picture.showLive();
  }

  private keep(): void {
    this.editor.show(readColors(this.editor.colors));
    this.camera.keep({ colors: this.editor.colors });
    this.notice.tell(text("colors.kept"));
  }

  private async revert(): Promise<void> {
    const colors = this.camera.configuredColors ?? [];
    const wasTried = !areSame(this.camera.live?.colors, colors);
    this.editor.show(colors);
    this.noteEdit();
    // With none configured, a real camera relies on its stored map, which an empty list would wipe.
    if (wasTried && colors.length > 0 && this.camera.takesCommands) await this.camera.command("setColors", colors);
  }

  private action(key: string, iconName: string, run: () => unknown): HTMLButtonElement {
    return titled(
      button(text(`colors.${key}`), () => this.notice.attempt(run), iconName),
      text(`colors.${key}Title`),
    );
  }
}
