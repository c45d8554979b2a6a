import { DEMO_SOURCE } from "../../../core/camera/camera";
import type { ChosenCamera } from "../chosen-camera";
import { hasOwnSource, labelOf, sourcesOf, unusedColorOf, useColor, wouldUse } from "../flow/camera-nodes";
import { FlowEdit } from "../flow/flow-edit";
import { div } from "../kit/dom";
import { Notice } from "../kit/notice";
import { Offer } from "../kit/offer";
import { sharedText, text } from "../kit/text";
import type { PicturePanel } from "./picture-panel";

/** What still keeps the user's own camera and colors from their flow. */
export class AdvicePanel {
  private readonly notice = new Notice();
  private readonly source = new Offer(() => this.picture.askForCamera(true));
  private readonly unusedColor = new Offer(() => this.notice.attempt(() => this.useColor()));
  private readonly storedColors = new Offer();
  private readonly parts = [this.unusedColor, this.source, this.storedColors, this.notice];
  readonly element = div("avrcam-advice", ...this.parts.map((part) => part.element));

  constructor(
    private readonly camera: ChosenCamera,
    private readonly picture: PicturePanel,
  ) {}

  update(): void {
    const { node, live, mayEditNode, abilities, configuredColors: colors = [] } = this.camera;
    const unused = node && unusedColorOf(node, colors);
    const users = node ? wouldUse(node, colors).map((each) => `"${labelOf(each)}"`) : [];
    const values = { name: unused ?? "", nodes: users.join(", ") };
    this.unusedColor.show(unused && text("advice.unused", values), mayEditNode && text("advice.use", values));
    this.source.show(this.sourceAdvice, mayEditNode && text("advice.chooseCamera"));
    const keepsStoredColors = abilities.port && abilities.teaching && live?.colors.length === 0;
    this.storedColors.show(keepsStoredColors && sharedText("config.storedColors"));
  }

  private get sourceAdvice(): string | undefined {
    const { node, live, configuredColors } = this.camera;
    if (!node || this.picture.isAsking) return undefined;
    const flow = sourcesOf(node)
      .map(({ z }) => RED.nodes.workspace(String(z)))
      .find((each) => each?.disabled);
    if (flow && !live?.status.hasPicture) return text("advice.disabled", { name: flow.label });
    const isBlind = live ? live.status.problem !== null : !this.picture.isFeeding;
    if (isBlind) return text("advice.blind");
    if (hasOwnSource(node)) return undefined;
    if (!this.picture.isFeeding) return live?.status.source === DEMO_SOURCE ? text("advice.demo") : undefined;
    return configuredColors?.some(({ look }) => look) ? text("advice.browserOnly") : undefined;
  }

  private useColor(): void {
    const { node, configuredColors: colors = [] } = this.camera;
    const name = node && unusedColorOf(node, colors);
    if (name) useColor(new FlowEdit(), node, colors, name).commit();
  }
}
