import { inSlices } from "../../../base/work";
import type { ShownFrame } from "../../../core/overlay/layout";
import type { Color } from "../../../vision/color/color";
import type { SentPicture } from "../../api";
import type { ChosenCamera } from "../chosen-camera";
import { div, element, slider, titled } from "../kit/dom";
import { text } from "../kit/text";
import { frameIn, type Screen } from "../viewer/screen";

interface Kept {
  sent: SentPicture;
  at: number;
  /** What was found in it, and with which colors, as JSON. */
  seen: { frame: ShownFrame; colors: string };
}

const MOST = { ms: 20_000, pictures: 400, bytes: 32e6, judged: 40 };

/** The last seconds of the live picture, to step through and to teach on. */
export class Strip {
  private readonly position = titled(slider(text("strip.label"), 0, 0), text("strip.label"));
  private readonly marks = element("canvas", { width: MOST.pictures, height: 1 });
  readonly element = div("avrcam-strip", this.marks, this.position);
  private kept: Kept[] = [];
  /** Stands for the judging that is under way. */
  private judging: object | undefined;

  constructor(
    private readonly camera: ChosenCamera,
    private readonly screen: Screen,
  ) {
    this.position.oninput = (): void => void this.showChosen();
  }

  /** Takes the picture that the last poll has brought. */
  note(): void {
    const { picture: sent, frame, colors, abilities, status } = this.camera.live ?? {};
    if (!sent || !frame || abilities?.pictures !== "live" || !status?.hasPicture || this.screen.still) return;
    const at = performance.now();
    let bytes = 0;
    const fits = (each: Kept): boolean => {
      bytes += each.sent.file.length;
      return at - each.at <= MOST.ms && bytes <= MOST.bytes;
    };
    this.kept = [...this.kept, { sent, at, seen: { frame, colors: JSON.stringify(colors) } }]
      .slice(-MOST.pictures)
      .reverse()
      .filter(fits)
      .reverse();
    this.paintMarks();
  }

  reset(): void {
    this.kept = [];
    this.judging = undefined;
  }

  update(): void {
    const { position, kept, screen } = this;
    this.element.style.visibility = kept.length > 1 && screen.shown ? "" : "hidden";
    position.max = `${kept.length - 1}`;
    if (!screen.still && !position.matches(":active")) position.value = position.max;
  }

  /** Tells what a change of one color does to the strip's pictures. Empty if there are too few, or a later change has come. */
  async judge(name: string, before: readonly Color[], after: readonly Color[]): Promise<string> {
    const [judging, step] = [{}, Math.ceil(this.kept.length / MOST.judged)];
    const pictures = this.kept.filter((_, index) => index % step === 0);
    const totals = { found: 0, others: 0, wasFound: 0, wereOthers: 0, pictures: pictures.length };
    const countIn = ({ objects }: ShownFrame): number => objects.filter(({ color }) => color === name).length;
    this.judging = judging;
    for (const each of pictures) {
      const { picture } = await this.screen.decode(each.sent, undefined);
      const was = await inSlices(frameIn(picture, before, this.camera));
      const frame = await inSlices(frameIn(picture, after, this.camera));
      if (judging !== this.judging) return "";
      const [old, count] = [countIn(was), countIn(frame)];
      totals.found += Math.sign(count);
      totals.others += count - Math.sign(count);
      totals.wasFound += Math.sign(old);
      totals.wereOthers += old - Math.sign(old);
      each.seen = { frame, colors: JSON.stringify(after) };
    }
    this.paintMarks(JSON.stringify(after));
    return pictures.length > 1 ? text("strip.judged", totals) : "";
  }

  /** A mark stands where the count differs from that of the last picture with the same colors. */
  private paintMarks(colors?: string): void {
    const [context, counts] = [this.marks.getContext("2d")!, new Map<string, number>()];
    context.clearRect(0, 0, MOST.pictures, 1);
    context.fillStyle = "#e8590c";
    for (const [index, { seen }] of this.kept.entries()) {
      const { length } = seen.frame.objects;
      if ((colors ?? seen.colors) === seen.colors && (counts.get(seen.colors) ?? length) !== length)
        context.fillRect(((MOST.pictures - 2) * index) / (this.kept.length - 1), 0, 2, 1);
      counts.set(seen.colors, length);
    }
  }

  private async showChosen(): Promise<void> {
    const { position, screen } = this;
    const chosen = this.kept[position.valueAsNumber]!;
    // The strip stands still from now on.
    screen.still ??= screen.shown;
    const shown = await screen.decode(chosen.sent, undefined);
    if (screen.still && chosen === this.kept[position.valueAsNumber]) screen.still = { ...shown, seen: chosen.seen };
  }
}
