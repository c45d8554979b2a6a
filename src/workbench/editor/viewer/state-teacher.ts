import { type Box, clipped, round } from "../../../base/geometry";
import { type Fields, readOr } from "../../../base/validate";
import type { ShownZone } from "../../../core/overlay/layout";
import { cellsIn, knownOf, listStates, readArea, type TaughtState, withExample } from "../../../core/states/settings";
import type { Picture } from "../../../vision/pixels/picture";
import { CELLS, patchOf } from "../../../vision/states/patch";
import { readState } from "../../../vision/states/read-state";
import { shownSpotOf } from "../../status-look";
import { button, element, field, iconButton, paragraph, primary, row, setChildren, setText, stack } from "../kit/dom";
import type { Notice } from "../kit/notice";
import { sharedText, statusText } from "../kit/text";
import { canvasOf } from "./pictures";

/** A state node's box and examples, in its form and in the workbench alike. */
export class StateTeacher {
  private readonly hint = paragraph("hint");
  private readonly list = stack();
  private readonly name = field(sharedText("states.name"));
  private readonly confirm = primary(button(sharedText("states.thisIs"), () => this.teach(this.name.value)));
  private readonly naming = row(this.confirm, this.name);
  readonly element = stack(this.hint, this.naming, this.list);
  private settings: Fields = {};
  private picture: Picture | undefined;

  constructor(
    private readonly notice: Notice,
    private readonly onChange: (changes: Fields) => void,
  ) {
    this.name.onkeydown = ({ key }): void => void (key === "Enter" && this.teach(this.name.value));
  }

  /** Gives the box to draw, with what it reads in the picture. */
  show(settings: Fields, picture: Picture | undefined): ShownZone[] {
    Object.assign(this, { settings, picture });
    const area = readOr(() => readArea(settings.area), undefined);
    const states = readOr(() => listStates(settings.states), []);
    setText(this.hint, sharedText(area ? "states.teach" : "states.drag"));
    this.naming.hidden = !area;
    setChildren(this.list, states, () => states.map((state) => this.rowOf(state, states)));
    if (!area) return [];
    const reading = picture ? readState({ patch: patchOf(picture, area), states: knownOf(states) }) : { state: null };
    return [shownSpotOf(String(settings.name || "state"), area, reading, statusText)];
  }

  /** Takes a region in the picture's pixels. */
  place(region: Box): void {
    const picture = this.picture!;
    const { x, y, width, height } = clipped(region, picture);
    const [across, down] = [picture.width, picture.height].map((side) => (pixels: number) => round(pixels / side, 4));
    this.onChange({ area: { x: across!(x), y: down!(y), width: across!(width), height: down!(height) } });
    this.naming.hidden = false;
    this.name.focus();
  }

  private teach(name: string): void {
    this.notice.attempt(() => {
      if (!this.picture) throw new Error(sharedText("states.noPicture"));
      const taught = listStates(this.settings.states);
      const { states, warnings } = withExample(taught, name, patchOf(this.picture, readArea(this.settings.area)));
      this.onChange({ states });
      this.name.value = "";
      if (warnings.length > 0) this.notice.warn(warnings.join("\n"));
      else this.notice.tell(sharedText("states.taught", { name }));
    });
  }

  private rowOf(state: TaughtState, all: readonly TaughtState[]): HTMLElement {
    const { name, examples } = state;
    const thumbnails = examples.map((example, index) => {
      const [data, title] = [cellsIn(example), sharedText("states.remove", { name, number: index + 1 })];
      const rest = all.map((each) => (each === state ? { name, examples: examples.toSpliced(index, 1) } : each));
      const onclick = (): void =>
        this.notice.attempt(() => this.onChange({ states: rest.filter((each) => each.examples.length > 0) }));
      const face = data ? canvasOf({ width: CELLS, height: CELLS, channels: 3, data }) : "?";
      return element("button", { type: "button", className: "avrcam-example", title, ariaLabel: title, onclick }, face);
    });
    const again = iconButton(sharedText("states.again", { name }), () => this.teach(name), "plus");
    return row(element("b", { className: "avrcam-grow" }, name), ...thumbnails, again);
  }
}
