import type { Range } from "../../../base/geometry";
import { type Color, isHueColor } from "../../../vision/color/color";
import { withRange } from "../../../vision/color/edit";
import { LONGEST_COLOR_NAME } from "../../../vision/color/read-colors";
import { swatchOf } from "../../../vision/color/swatch";
import type { FrameObject } from "../../../vision/objects/object";
import { rgbOf } from "../../../vision/pixels/hsv";
import { button, cssColor, element, icon, iconButton, row, setText } from "../kit/dom";
import { sharedText } from "../kit/text";
import { otherKindOf } from "./convert";
import { RangeSlider, type Scale } from "./range-slider";
import { colorText } from "./text";

export interface RowActions {
  onChange(color: Color): void;
  onSelect(): void;
  onRemove(): void;
}

export interface RowState {
  color: Color;
  isSelected: boolean;
  isFlagged: boolean;
  allowsHue: boolean;
}

const LEVELS: Scale = { min: 16, max: 240, step: 16, unit: "" };
const PERCENT: Scale = { min: 0, max: 100, step: 1, unit: "%" };
const SCALES = {
  red: LEVELS,
  green: LEVELS,
  blue: LEVELS,
  hue: { min: 0, max: 360, step: 1, unit: "°", wraps: true },
  saturation: PERCENT,
  value: PERCENT,
} satisfies Record<string, Scale>;

type Channel = keyof typeof SCALES;

function gradientOf(channel: Channel, color: Color): string {
  const swatch = cssColor(swatchOf(color));
  const rainbow = [0, 60, 120, 180, 240, 300, 360].map((hue) => cssColor(rgbOf(hue, 90, 95))).join(",");
  const gradients = { red: "#622, #f22", green: "#252, #2d2", blue: "#236, #47f", hue: rainbow };
  return { ...gradients, saturation: `#bbb, ${swatch}`, value: `#000, ${swatch}` }[channel];
}

/** One color: its swatch and name, and while it is selected its sliders. */
export class ColorRow {
  readonly element: HTMLElement;
  private readonly swatch = element("button", { type: "button", className: "avrcam-swatch" }, icon("sliders"));
  private readonly name = element("input", { type: "text", className: "avrcam-grow", maxLength: LONGEST_COLOR_NAME });
  private readonly finds = element("span", { className: "avrcam-readout avrcam-finds" });
  private readonly kind = button("", () => this.actions.onChange(otherKindOf(this.color)));
  private readonly remove = iconButton("", () => this.actions.onRemove(), "trash");
  private readonly minMatch = element("input", {
    type: "range",
    min: "0",
    max: "1",
    step: "0.01",
    ariaLabel: colorText("minMatch"),
  });
  private readonly minMatchReadout = element("span", { className: "avrcam-readout" });
  private readonly minMatchRow = element(
    "div",
    { className: "avrcam-slider", title: colorText("minMatchTitle") },
    element("span", {}, colorText("minMatch")),
    this.minMatch,
    this.minMatchReadout,
  );
  private readonly size = element("input", {
    type: "number",
    min: "0",
    step: "any",
    placeholder: colorText("sizeHint"),
  });
  private readonly sizeRow = element(
    "label",
    { className: "avrcam-slider", title: colorText("sizeTitle") },
    colorText("size"),
    this.size,
  );
  private readonly split = element("input", { type: "checkbox" });
  private readonly splitRow = element(
    "label",
    { className: "avrcam-switch", title: colorText("splitTitle") },
    this.split,
    colorText("split"),
  );
  private readonly sliders = new Map<Channel, RangeSlider>();

  constructor(
    private color: Color,
    private readonly actions: RowActions,
  ) {
    this.swatch.onclick = actions.onSelect;
    this.name.ariaLabel = colorText("name");
    this.name.oninput = (): void => actions.onChange({ ...this.color, name: this.name.value });
    this.kind.title = colorText("kind");
    this.element = element(
      "li",
      { className: "avrcam-color" },
      row(this.swatch, this.name, this.finds, this.kind, this.remove),
    );
    for (const channel of Object.keys(SCALES) as Channel[]) {
      const slider = new RangeSlider(channel, SCALES[channel], (range) =>
        actions.onChange(withRange(this.color, channel, range)),
      );
      this.sliders.set(channel, slider);
      this.element.append(slider.element);
    }
    this.minMatch.oninput = (): void => actions.onChange({ ...this.color, minMatch: this.minMatch.valueAsNumber });
    this.size.onchange = (): void => {
      const { size: _, ...rest } = this.color;
      actions.onChange(this.size.valueAsNumber > 0 ? { ...rest, size: this.size.valueAsNumber } : rest);
    };
    this.split.onchange = (): void => actions.onChange({ ...this.color, split: this.split.checked });
    this.element.append(this.minMatchRow, this.splitRow, this.sizeRow);
  }

  showFinds(objects: readonly FrameObject[] | undefined): void {
    const best = Math.max(...(objects ?? []).map(({ match = -1 }) => match));
    const values = { number: objects?.length ?? 0, match: Math.round(100 * best) };
    setText(this.finds, objects ? sharedText(best >= 0 ? "colors.foundWithMatch" : "colors.found", values) : "");
    this.finds.classList.toggle("avrcam-found", values.number > 0);
  }

  show({ color, isSelected, isFlagged, allowsHue }: RowState): void {
    this.color = color;
    this.element.classList.toggle("avrcam-selected", isSelected);
    this.element.classList.toggle("avrcam-flagged", isFlagged);
    this.swatch.style.background = cssColor(swatchOf(color));
    this.swatch.ariaExpanded = `${isSelected}`;
    this.swatch.title = this.swatch.ariaLabel = `${colorText("adjust")} ${color.name}`;
    this.remove.title = this.remove.ariaLabel = `${colorText("remove")} ${color.name}`;
    if (this.name.value !== color.name) this.name.value = color.name;
    this.kind.textContent = colorText(isHueColor(color) ? "hue" : "rgb");
    this.kind.hidden = allowsHue ? !isSelected : !isHueColor(color);
    this.minMatchRow.hidden = !isSelected || !color.look;
    this.minMatch.valueAsNumber = color.minMatch ?? 0;
    this.minMatchReadout.textContent = `${Math.round(100 * this.minMatch.valueAsNumber)}%`;
    this.splitRow.hidden = !isSelected || !allowsHue;
    this.split.checked = color.split === true;
    this.sizeRow.hidden = !isSelected;
    if (document.activeElement !== this.size) this.size.value = `${color.size ?? ""}`;
    const ranges: Partial<Record<Channel, Range>> = color;
    for (const [channel, slider] of this.sliders) {
      const range = ranges[channel];
      slider.element.hidden = !isSelected || !range;
      if (range) slider.show(range, gradientOf(channel, color));
    }
  }
}
