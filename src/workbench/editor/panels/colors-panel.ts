import type { Box } from "../../../base/geometry";
import type { Point } from "../../../base/points";
import { atOnce } from "../../../base/work";
import { engineOf } from "../../../core/camera/engines";
import type { Picture, Rgb } from "../../../vision/pixels/picture";
import { ruleOut } from "../../../vision/teaching/rule-out";
import { teach } from "../../../vision/teaching/teach";
import type { ChosenCamera } from "../chosen-camera";
import { ColorDraft } from "../color-draft";
import { ColorEditor } from "../colors/color-editor";
import { nameForClick } from "../colors/naming";
import { button, checkbox, element, row, section, setText } from "../kit/dom";
import type { Notice } from "../kit/notice";
import { text } from "../kit/text";
import type { Screen } from "../viewer/screen";

/** The colors with their live counts, and what a click on the picture does to them. */
export class ColorsPanel {
  readonly element: HTMLDetailsElement;
  private readonly draft: ColorDraft;
  private readonly editor: ColorEditor = new ColorEditor((isSelectionOnly) => {
    if (!isSelectionOnly) this.draft.change(this.editor.colors, { isUsable: !this.editor.problem, mayGoOn: true });
    this.showChange();
  });
  private readonly undoButton = button(text("colors.undo"), () => this.undo(), "undo");
  private readonly widen = checkbox("", () => {});
  private readonly unsavedText = element("span", { className: "avrcam-grow" });
  private readonly saveButton = button(
    text("colors.save"),
    () => this.notice.attempt(() => this.draft.save()),
    "check",
  );
  private readonly unsaved = element(
    "div",
    { className: "avrcam-row avrcam-error avrcam-warning" },
    this.unsavedText,
    this.saveButton,
  );
  /** The color that the last click taught, which Shift widens if none is selected. */
  private lastTaught: string | undefined;

  constructor(
    private readonly camera: ChosenCamera,
    private readonly screen: Screen,
    private readonly notice: Notice,
  ) {
    this.draft = new ColorDraft(camera, (cause) => notice.fail(cause));
    this.element = section(
      text("colors.title"),
      this.unsaved,
      this.editor.element,
      row(this.undoButton, this.widen.element),
    );
    this.element.open = true;
  }

  /** Throws if the color cannot be learned there. */
  teach(picture: Picture, region: Box, isShiftHeld: boolean): void {
    const { colors } = this.draft;
    const { abilities } = this.camera;
    const widened = isShiftHeld || this.widen.input.checked ? this.widenedName : undefined;
    const name = widened ?? ((typical: Rgb): string => nameForClick(typical, colors, abilities.hueColors));
    const taught = atOnce(teach(picture, { name, region, add: widened !== undefined }, colors, engineOf(abilities)));
    this.lastTaught = taught.color.name;
    this.draft.change(taught.colors);
    if (taught.warnings.length > 0) this.notice.warn(taught.warnings.join("\n"));
    else this.notice.tell(text(widened ? "colors.widened" : "colors.taught", { name: taught.color.name }));
    this.showChange();
  }

  /** Throws if there is nothing to rule out there. */
  reject(picture: Picture, point: Point): void {
    const { color, colors } = atOnce(ruleOut(picture, point, this.draft.colors, engineOf(this.camera.abilities)));
    this.draft.change(colors);
    this.notice.tell(text("colors.ruledOut", { name: color.name }));
    this.update();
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
    editor.showFinds(screen.frame?.objects);
    this.undoButton.disabled = !draft.canUndo;
    this.widen.element.hidden = !this.widenedName || !abilities.teaching;
    setText(this.widen.label, text("colors.widen", { name: this.widenedName ?? "" }));
    this.unsaved.hidden = !draft.isUnsaved || editor.problem !== "";
    this.saveButton.hidden = !mayEditNode || !configuredColors;
    setText(this.unsavedText, text(configuredColors ? "colors.unsaved" : "colors.fromVariable"));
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
