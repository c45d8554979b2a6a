import { readOr } from "../../../src/base/validate";
import { readTrackSettings } from "../../../src/core/tracking/settings";
import type { Color } from "../../../src/vision/color/color";
import { resolveNames } from "../../../src/vision/color/names";
import { swatchOf } from "../../../src/vision/color/swatch";
import type { Live } from "../../../src/workbench/api";
import { markersOf, trackedColorsOf } from "../../../src/workbench/editor/flow/camera-nodes";
import { checkbox, cssColor, div, field, paragraph, row } from "../../../src/workbench/editor/kit/dom";
import { sharedText } from "../../../src/workbench/editor/kit/text";
import { get } from "../../../src/workbench/editor/requests";
import { cameraOf } from "./form";

/** Ticks for the colors of the form's camera, and a field for a name that it does not have yet. */
export class ColorChoice {
  private chosen: string[] | undefined;
  private known: readonly Color[] = [];
  private readonly ticks = row();
  private readonly other = field(sharedText("drawing.otherColor"), { className: "" });

  constructor(private readonly node: EditorNode) {
    const hint = paragraph("hint", sharedText("drawing.allColors"));
    $(`#${node.type}-color-choice`).append(div("avrcam-ui avrcam-color-choice", this.ticks, hint));
    this.other.onchange = (): void => {
      if (this.other.value.trim()) this.chosen = [...new Set([...this.names, this.other.value.trim()])];
      this.other.value = "";
      this.render();
    };
    $("#node-input-camera").on("change", () => void this.listColors());
    void this.listColors();
  }

  /** The node's own, a variable included, until the user changes it. The camera's form may rename a color meanwhile. */
  get value(): unknown {
    return this.chosen ?? this.node.colors ?? [];
  }

  private get names(): string[] {
    const names = readOr(() => readTrackSettings({ colors: this.value }).colors, [this.value].flat().map(String));
    return resolveNames(names, this.known);
  }

  /** The config node's colors, and those that the running camera has besides, as a replay does. */
  private async listColors(): Promise<void> {
    const config = cameraOf(this.node);
    this.known = config ? trackedColorsOf(config) : [];
    this.render();
    const live = config && (await get<Live | null>(["cameras", config.id, "live"]).catch(() => undefined));
    const more = live?.colors.filter(({ name }) => !this.known.some((color) => color.name === name)) ?? [];
    if (more.length === 0 || config?.changed || config !== cameraOf(this.node)) return;
    this.known = [...this.known, ...more];
    this.render();
  }

  private render(): void {
    const { names, known } = this;
    const markers = markersOf(cameraOf(this.node));
    const ticks = [...new Set([...[...known, ...markers].map(({ name }) => name), ...names])].map((name) => {
      const tick = checkbox(name, (isOn) => {
        this.chosen = isOn ? [...this.names, name] : this.names.filter((other) => other !== name);
      });
      const color = known.find((each) => each.name === name);
      tick.input.checked = names.includes(name);
      if (color) tick.element.style.borderLeftColor = cssColor(swatchOf(color));
      return tick.element;
    });
    this.ticks.replaceChildren(...ticks, this.other);
  }
}
