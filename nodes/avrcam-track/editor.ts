import { readTrackSettings } from "../../src/core/tracking/settings";
import { ColorChoice } from "../common/editor/color-choice";
import { checkedBy, formWith, NAME_AND_CAMERA, PALETTE_LOOK } from "../common/editor/form";
import { prepareRegion } from "./editor/region";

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
  ...formWith((node) => {
    const readRegion = prepareRegion(node);
    const colors = new ColorChoice(node);
    return () => ({ colors: colors.value, region: readRegion() });
  }),
});
