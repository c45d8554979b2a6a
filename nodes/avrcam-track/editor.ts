import { readTrackSettings } from "../../src/core/tracking/settings";
import { ColorChoice } from "../common/editor/color-choice";
import { checkedBy, NAME_AND_CAMERA, PALETTE_LOOK, prepareForm } from "../common/editor/form";
import { prepareRegion, regionInForm } from "./editor/region";

let colorChoice: ColorChoice | undefined;

const colorNamesOf = ({ colors }: EditorNode): string => [colors ?? []].flat().join(", ");

RED.nodes.registerType("avrcam-track", {
  ...PALETTE_LOOK,
  icon: "avrcam-track.svg",
  paletteLabel: "track",
  outputs: 2,
  defaults: {
    ...NAME_AND_CAMERA,
    autostart: { value: true },
    ...checkedBy(readTrackSettings, { ...readTrackSettings({}), region: null, merge: "" }),
    sort: { value: "best", leftOut: "largest" },
  },
  label(): string {
    return this.name || [this._("track.label"), colorNamesOf(this)].join(" ").trim();
  },
  outputLabels(index): string {
    return this._(index === 0 ? `track.outputs.${this.output ?? "frame"}` : "track.outputs.events");
  },
  oneditprepare(): void {
    prepareForm(this);
    prepareRegion(this);
    colorChoice = new ColorChoice(this);
    $("#avrcam-track-color-choice").append(colorChoice.element);
  },
  oneditsave(): void {
    this.colors = colorChoice?.value;
    this.region = regionInForm();
  },
});
