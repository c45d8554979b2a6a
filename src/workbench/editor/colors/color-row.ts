import type { Range } from "../../../base/geometry";
import { type Color, isHueColor } from "../../../vision/color/color";
import { withRange } from "../../../vision/color/edit";
import { LONGEST_COLOR_NAME } from "../../../vision/color/read-colors";
import { swatchOf } from "../../../vision/color/swatch";
import type { FrameObject } from "../../../vision/objects/object";
import { button, type Child, cssColor, element, field, icon, iconButton, row, setText, slider, span } from "../kit/dom";
import { colorText, sharedText } from "../kit/text";
import { otherKindOf } from "./convert";
import { CHANNELS, type Channel, RangeSlider } from "./range-slider";

export interface RowActions {
  onChange(color: Color): void;
  onSelect(): void;
  onRemove(): void;
}

type RowState = Record<"isSelected" | "isFlagged" | "allowsHue", boolean>;

/** A row whose title explains it. */
function setting(tag: "div" | "label", className: string, key: string, ...children: Child[]): HTMLElement {
  return element(tag, { className, title: colorText(`${key}Title`) }, ...children);
}

/** One color: its swatch and name, and while it is selected its sliders. */
export class ColorRow {
  readonly element: HTMLElement;
  private readonly swatch = element("button", { type: "button", className: "avrcam-swatch" }, icon("sliders"));
  private readonly name = field(colorText("name"), { placeholder: "", maxLength: LONGEST_COLOR_NAME });
  private readonly finds = span("avrcam-readout avrcam-finds");
  private readonly kind = button("", () => this.actions.onChange(otherKindOf(this.color)));
  private readonly remove = iconButton("", () => this.actions.onRemove(), "trash");
  private readonly sliders = CHANNELS.map(
    (channel) => new RangeSlider(channel, (range) => this.actions.onChange(withRange(this.color, channel, range))),
  );
  private readonly minMatch = slider(colorText("minMatch"), 0, 1, 0.01);
  private readonly percent = span("avrcam-readout");
  private readonly minMatchRow = setting("div", "avrcam-slider", "minMatch", colorText("minMatch"), this.minMatch);
  private readonly split = element("input", { type: "checkbox" });
  private readonly splitRow = setting("label", "avrcam-switch", "split", this.split, colorText("split"));
  private readonly size = element("input", { type: "number", min: "0", step: "any" });
  private readonly sizeRow = setting("label", "avrcam-slider", "size", colorText("size"), this.size);

  constructor(
    private color: Color,
    private readonly actions: RowActions,
  ) {
    this.swatch.onclick = actions.onSelect;
    this.name.oninput = (): void => actions.onChange({ ...this.color, name: this.name.value });
    this.kind.title = colorText("kind");
    this.minMatch.oninput = (): void => actions.onChange({ ...this.color, minMatch: this.minMatch.valueAsNumber });
    this.minMatchRow.append(this.percent);
    this.split.onchange = (): void => actions.onChange({ ...this.color, split: this.split.checked });
    this.size.placeholder = colorText("sizeHint");
    this.size.onchange = (): void => {
      const { size: _, ...rest } = this.color;
      actions.onChange(this.size.valueAsNumber > 0 ? { ...rest, size: this.size.valueAsNumber } : rest);
    };
    const head = row(this.swatch, this.name, this.finds, this.kind, this.remove);
    const settings = [...this.sliders.map((each) => each.element), this.minMatchRow, this.splitRow, this.sizeRow];
    this.element = element("li", { className: "avrcam-color" }, head, ...settings);
  }

  showFinds(objects: readonly FrameObject[] | undefined): void {
    const best = Math.max(...(objects ?? []).map(({ match = -1 }) => match));
    const values = { number: objects?.length ?? 0, match: Math.round(100 * best) };
    setText(this.finds, objects ? sharedText(best >= 0 ? "colors.foundWithMatch" : "colors.found", values) : "");
    this.finds.classList.toggle("avrcam-found", values.number > 0);
  }

  show(color: Color, { isSelected, isFlagged, allowsHue }: RowState): void {
    const swatch = cssColor(swatchOf(color));
    this.color = color;
    this.element.classList.toggle("avrcam-selected", isSelected);
    this.element.classList.toggle("avrcam-flagged", isFlagged);
    this.swatch.style.background = swatch;
    this.swatch.ariaExpanded = `${isSelected}`;
    this.swatch.title = this.swatch.ariaLabel = `${colorText("adjust")} ${color.name}`;
    this.remove.title = this.remove.ariaLabel = `${colorText("remove")} ${color.name}`;
    if (this.name.value !== color.name) this.name.value = color.name;
    this.kind.textContent = colorText(isHueColor(color) ? "hue" : "rgb");
    this.kind.hidden = allowsHue ? !isSelected : !isHueColor(color);
    this.minMatchRow.hidden = !isSelected || !color.look;
    this.minMatch.valueAsNumber = color.minMatch ?? 0;
    this.percent.textContent = `${Math.round(100 * this.minMatch.valueAsNumber)}%`;
    this.splitRow.hidden = !isSelected || !allowsHue;
    this.split.checked = color.split === true;
    this.sizeRow.hidden = !isSelected;
    if (document.activeElement !== this.size) this.size.value = `${color.size ?? ""}`;
    const ranges: Partial<Record<Channel, Range>> = color;
    for (const each of this.sliders) {
      const range = ranges[each.channel];
      each.element.hidden = !isSelected || !range;
      if (range) each.show(range, swatch);
    }
  }
}
