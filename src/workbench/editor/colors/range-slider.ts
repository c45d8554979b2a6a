import type { Range } from "../../../base/geometry";
import { element } from "../kit/dom";
import { colorText } from "./text";

export interface Scale {
  min: number;
  max: number;
  step: number;
  unit: string;
  /** The low end may lie above the high end. */
  wraps?: boolean;
}

/** Two native sliders on one track, so that each end works from the keyboard. */
export class RangeSlider {
  readonly element: HTMLElement;
  private readonly low: HTMLInputElement;
  private readonly high: HTMLInputElement;
  private readonly track = element("span", { className: "avrcam-track" });
  private readonly readout = element("span", { className: "avrcam-readout" });

  constructor(
    channel: string,
    private readonly scale: Scale,
    private readonly onInput: (range: Range) => void,
  ) {
    const label = colorText(channel);
    this.low = this.makeThumb(`${label} ${colorText("min")}`);
    this.high = this.makeThumb(`${label} ${colorText("max")}`);
    this.track.append(this.low, this.high);
    this.element = element("div", { className: "avrcam-slider" }, element("span", {}, label), this.track, this.readout);
  }

  /** `gradient` is the CSS color stops of the whole scale. */
  show([low, high]: Range, gradient: string): void {
    const { min, max, step, unit } = this.scale;
    // A browser would round to the nearest step, but a level goes by the step below.
    this.low.valueAsNumber = Math.floor(low / step) * step;
    this.high.valueAsNumber = Math.floor(high / step) * step;
    const percent = (thumb: HTMLInputElement): string => `${(100 * (thumb.valueAsNumber - min)) / (max - min)}%`;
    const [from, to] = [percent(this.low), percent(this.high)];
    const taken =
      low <= high ? `#0004 ${from}, #000 ${from} ${to}, #0004 ${to}` : `#000 ${to}, #0004 ${to} ${from}, #000 ${from}`;
    this.track.style.setProperty("--avrcam-scale", `linear-gradient(to right, ${gradient})`);
    this.track.style.setProperty("--avrcam-taken", `linear-gradient(to right, ${taken})`);
    this.readout.textContent = `${Math.round(low)}–${Math.round(high)}${unit}`;
    // Where the thumbs cover each other at the top end, the low one must be the one that the pointer gets.
    this.low.style.zIndex = low > (min + max) / 2 ? "2" : "1";
  }

  private makeThumb(ariaLabel: string): HTMLInputElement {
    const { min, max, step, wraps } = this.scale;
    const thumb = element("input", { type: "range", min: `${min}`, max: `${max}`, step: `${step}`, ariaLabel });
    thumb.oninput = (): void => {
      const range = [this.low.valueAsNumber, this.high.valueAsNumber] as const;
      this.onInput(wraps || range[0] <= range[1] ? range : [thumb.valueAsNumber, thumb.valueAsNumber]);
    };
    return thumb;
  }
}
