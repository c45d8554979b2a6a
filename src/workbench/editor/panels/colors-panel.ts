import { Capacity } from "../../../base/capacity";
import type { Box } from "../../../base/geometry";
import type { Point } from "../../../base/points";
import { inSlices, type Work } from "../../../base/work";
import { engineOf } from "../../../core/camera/engines";
import type { Color } from "../../../vision/color/color";
import { readColors } from "../../../vision/color/read-colors";
import { isStarter } from "../../../vision/color/starters";
import type { FrameObject } from "../../../vision/objects/object";
import type { Picture, Rgb } from "../../../vision/pixels/picture";
import { ruleOut } from "../../../vision/teaching/rule-out";
import { teach } from "../../../vision/teaching/teach";
import type { ChosenCamera } from "../chosen-camera";
import { ColorDraft } from "../color-draft";
import { ColorEditor } from "../colors/color-editor";
import { lightAround, nameForClick } from "../colors/naming";
import { markersOf } from "../flow/camera-nodes";
import { holdingDeploys } from "../kit/deploys";
import { button, checkbox, row, section, setText } from "../kit/dom";
import { Offer } from "../kit/offer";
import { text } from "../kit/text";
import type { Screen } from "../viewer/screen";
import { ScreenPanel } from "./panel";
import type { PicturePanel } from "./picture-panel";

/** What a click on an object does: teach its color anew, add to the chosen color, or keep the color that it has. */
type Aim = "anew" | "add" | "keep";

const MOST_WAITING_CLICKS = 8;

/** The colors with their live counts, and what a click on the picture does to them. */
export class ColorsPanel extends ScreenPanel {
  readonly draft = new ColorDraft(this.camera, (cause) => this.notice.fail(cause));
  private readonly editor: ColorEditor = new ColorEditor((isSelectionOnly) => {
    if (!isSelectionOnly) this.draft.change(this.editor.colors, { isUsable: !this.editor.problem, mayGoOn: true });
    this.showChange();
  });
  private readonly undoButton = button(text("colors.undo"), () => this.undo(), "undo");
  private readonly widen = checkbox("");
  private readonly unsaved = new Offer(() => this.notice.attempt(() => this.draft.save()));
  private readonly outcome = new Offer(() => this.undo());
  readonly element = section(
    text("colors.title"),
    { open: true },
    this.unsaved.element,
    this.editor.element,
    row(this.undoButton, this.widen.element),
  );
  /** The colors that `outcome` tells of, as JSON. */
  private judged = "";
  /** The color that the last click taught, which Shift widens if none is selected. */
  private lastTaught: string | undefined;
  private readonly lessons = new Capacity(MOST_WAITING_CLICKS, "clicks");
  private lastLesson: Promise<unknown> | undefined;

  constructor(
    camera: ChosenCamera,
    screen: Screen,
    private readonly picture: PicturePanel,
  ) {
    super(camera, screen, picture.notice);
    picture.banners.append(this.outcome.element);
  }

  /** Rejects if the color cannot be learned there. */
  teach(picture: Picture, region: Box, isShiftHeld: boolean): Promise<void> {
    const [isAdding, isOwnPicture] = [isShiftHeld || this.widen.input.checked, !this.screen.shown?.isDemo];
    this.screen.mark(region);
    return this.inTurn(this.learn(picture, region, isAdding ? "add" : "anew", isOwnPicture));
  }

  /** The name of the color at a click. It is taught if it is new. */
  async colorAt(picture: Picture, region: Box): Promise<string> {
    await this.inTurn(this.learn(picture, region, "keep", !this.screen.shown?.isDemo));
    return this.lastTaught ?? "";
  }

  /** Rejects if there is nothing to rule out there. */
  reject(picture: Picture, point: Point): Promise<void> {
    return this.inTurn(this.unlearn(picture, point));
  }

  undo(): void {
    this.notice.clear();
    this.draft.undo((colors) => !this.editor.problemOf(colors));
    this.showChange();
  }

  reset(): void {
    this.draft.reset();
    this.lastTaught = undefined;
  }

  update(): void {
    const { draft, editor, screen } = this;
    const { id, abilities, mayEditNode, configuredColors } = this.camera;
    draft.follow();
    this.element.hidden = !id;
    screen.colors = draft.colors;
    editor.setAllowsHue(abilities.hueColors);
    if (JSON.stringify(editor.colors) !== JSON.stringify(draft.colors)) editor.show(draft.colors);
    editor.showFinds(screen.frame?.objects.flatMap((object) => this.patchesOf(object)));
    if (this.judged !== JSON.stringify(draft.colors)) this.outcome.show(undefined);
    this.undoButton.disabled = !draft.canUndo;
    this.widen.element.hidden = !this.widenedName || !abilities.teaching;
    setText(this.widen.label, text("colors.widen", { name: this.widenedName ?? "" }));
    this.unsaved.show(
      draft.isUnsaved && !editor.problem && text(configuredColors ? "colors.unsaved" : "colors.fromVariable"),
      mayEditNode && configuredColors && text("colors.save"),
    );
  }

  /** A marker counts as a find of each of its colors. */
  private patchesOf(object: FrameObject): FrameObject[] {
    const marker =
      object.heading === undefined ? undefined : markersOf(this.camera.node).find(({ name }) => name === object.color);
    return marker?.colors.map((color) => ({ ...object, color })) ?? [object];
  }

  /** Each lesson builds on the one before. It works in slices, and is dropped if another camera is chosen meanwhile. */
  private inTurn(lesson: Work<() => void>): Promise<void> {
    const { id } = this.camera;
    const done = this.lessons.run(async () => {
      await this.lastLesson;
      this.screen.stage.element.ariaBusy = "true";
      const apply = await inSlices(lesson).finally(() => this.screen.stage.element.removeAttribute("aria-busy"));
      if (id === this.camera.id) apply();
    });
    holdingDeploys(done);
    this.lastLesson = Promise.allSettled([this.lastLesson, done]);
    return done;
  }

  /** Gives what applies the lesson. */
  private *learn(picture: Picture, region: Box, aim: Aim, isOwnPicture: boolean): Work<() => void> {
    const { abilities } = this.camera;
    const widened = aim === "add" ? this.widenedName : undefined;
    // Starter colors are made for the demo. On any other picture they would only take what the user did not ask for.
    const starters = isOwnPicture && !widened ? this.draft.colors.filter(isStarter) : [];
    const colors = this.draft.colors.filter((color) => !starters.includes(color));
    const nameOf = (typical: Rgb): string =>
      nameForClick(typical, lightAround(picture, region), colors, abilities.hueColors);
    const lesson = { name: widened ?? nameOf, region, add: widened !== undefined || aim === "keep" };
    const taught = yield* teach(picture, lesson, colors, engineOf(abilities));
    // An example that measures distances needs a real width to go on.
    const size = starters.find((starter) => starter.size)?.size;
    const sized = taught.colors.map((color) => (color === taught.color && size ? { size, ...color } : color));
    const news = widened ? "colors.widened" : starters.length > 0 ? "colors.taughtFirst" : "colors.taught";
    return () => {
      this.lastTaught = taught.color.name;
      this.draft.change(sized, { retiresScene: isOwnPicture });
      if (colors.some(({ name }) => name === taught.color.name)) void this.judge(taught.color.name, colors, sized);
      if (taught.warnings.length > 0) this.notice.warn(taught.warnings.join("\n"));
      else this.notice.tell(text(news, { name: taught.color.name }));
      this.screen.mark(taught.object ?? undefined);
      this.update();
    };
  }

  private *unlearn(picture: Picture, [x, y]: Point): Work<() => void> {
    const region = { x, y, width: 1, height: 1 };
    const { color, colors } = yield* ruleOut(picture, region, this.draft.colors, engineOf(this.camera.abilities));
    return () => {
      void this.judge(color.name, this.draft.colors, colors);
      this.draft.change(colors);
      this.notice.tell(text("colors.ruledOut", { name: color.name }));
      this.update();
    };
  }

  private async judge(name: string, before: readonly Color[], after: readonly Color[]): Promise<void> {
    const words = await this.picture.strip.judge(name, before, after).catch(() => "");
    if (!words) return;
    this.judged = JSON.stringify(readColors(after));
    this.outcome.show(words, text("colors.undoThat"));
  }

  private get widenedName(): string | undefined {
    return (this.editor.selected ?? this.draft.colors.find(({ name }) => name === this.lastTaught))?.name;
  }

  private showChange(): void {
    this.screen.flash();
    this.update();
    this.screen.draw();
  }
}
