import { readRenderSettings } from "../../src/core/snapshots/render-settings";
import { checkedBy, formWith, NAME_AND_CAMERA, PALETTE_LOOK } from "../common/editor/form";

RED.nodes.registerType("avrcam-snapshot", {
  ...PALETTE_LOOK,
  icon: "avrcam-snapshot.svg",
  paletteLabel: "snapshot",
  outputs: 1,
  defaults: {
    ...NAME_AND_CAMERA,
    listObjects: { value: false },
    ...checkedBy(readRenderSettings, { ...readRenderSettings({}) }),
  },
  ...formWith(),
});
