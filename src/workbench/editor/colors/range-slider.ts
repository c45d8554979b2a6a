import type { Range } from "../../../base/geometry";
import { rgbOf } from "../../../vision/pixels/hsv";
import { cssColor, div, element, slider, span } from "../kit/dom";
import { colorText } from "../kit/text";

// Where a scale wraps, the low end may lie above the high end.
const LEVELS = { min: 16, max: 240, step: 16, unit: "", wraps: false };
const PERCENT = { min: 0, max: 100, step: 1, unit: "%", wraps: false };
const DEGREES = { min: 0, max: 360, step: 1, unit: "°", wraps: true };
const SCALES = { red: LEVELS, green: LEVELS, blue: LEVELS, hue: DEGREES, saturation: PERCENT, value: PERCENT };

export type Channel = keyof typeof SCALES;
export const CHANNELS = Object.keys(SCALES) as Channel[];

/** The CSS color stops of a whole scale. */
function gradientOf(channel: Channel, swatch: string): string {
  const rainbow = [0, 60, 120, 180, 240, 300, 360].map((hue) => cssColor(rgbOf(hue, 90, 95))).join(",");
  const gradients = { red: "#622, #f22", green: "#252, #2d2", blue: "#236, #47f", hue: rainbow };
  return { ...gradients, saturation: `#bbb, ${swatch}`, value: `#000, ${swatch}` }[channel];
}

/** Two native sliders on one track, so that each end works from the keyboard. */
export class RangeSlider {
  readonly element: HTMLElement;
  private readonly low: HTMLInputElement;
  private readonly high: HTMLInputElement;
  private readonly track = span("avrcam-track");
  private readonly readout = span("avrcam-readout");

  constructor(
    readonly channel: Channel,
    onInput: (range: Range) => void,
  ) {
    const { min, max, step, wraps } = SCALES[channel];
    const label = colorText(channel);
    this.low = slider(`${label} ${colorText("min")}`, min, max, step);
    this.high = slider(`${label} ${colorText("max")}`, min, max, step);
    for (const thumb of [this.low, this.high]) {
      thumb.oninput = (): void => {
        const range = [this.low.valueAsNumber, this.high.valueAsNumber] as const;
        onInput(wraps || range[0] <= range[1] ? range : [thumb.valueAsNumber, thumb.valueAsNumber]);
      };
    }
    this.track.append(this.low, this.high);
    this.element = div("avrcam-slider", element("span", {}, label), this.track, this.readout);
  }

  /** `swatch` is the CSS color that the scales of saturation and value end in. */
  show([low, high]: Range, swatch: string): void {
    const { min, max, step, unit } = SCALES[this.channel];
    // A browser would round to the nearest step, but a level goes by the step below.
    this.low.valueAsNumber = Math.floor(low / step) * step;
    this.high.valueAsNumber = Math.floor(high / step) * step;
    const percent = (thumb: HTMLInputElement): string => `${(100 * (thumb.valueAsNumber - min)) / (max - min)}%`;
    const [from, to] = [percent(this.low), percent(this.high)];
    const taken =
      low <= high ? `#0004 ${from}, #000 ${from} ${to}, #0004 ${to}` : `#000 ${to}, #0004 ${to} ${from}, #000 ${from}`;
    this.track.style.setProperty("--avrcam-scale", `linear-gradient(to right, ${gradientOf(this.channel, swatch)})`);
    this.track.style.setProperty("--avrcam-taken", `linear-gradient(to right, ${taken})`);
    this.readout.textContent = `${Math.round(low)}–${Math.round(high)}${unit}`;
    // Where the thumbs cover each other at the top end, the low one must be the one that the pointer gets.
    this.low.style.zIndex = low > (min + max) / 2 ? "2" : "1";
  }
}
