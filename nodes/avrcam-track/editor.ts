import { isFields, isUnset } from "../../src/base/validate";
import { readTrackSettings } from "../../src/core/tracking/settings";
import { checkedBy, NAME_AND_CAMERA, PALETTE_LOOK, prepareForm } from "../common/editor/form";

const REGION_KEYS = ["x", "y", "width", "height"] as const;

const colorNamesOf = ({ colors }: EditorNode): string => [colors ?? []].flat().join(", ");

/** Numbers are saved as numbers. Other text stays, for the validator to flag or for Node-RED to replace. */
function regionInForm(): Record<string, unknown> | null {
  const texts = REGION_KEYS.map((key) => [key, String($(`#avrcam-track-${key}`).val())] as const);
  if (texts.every(([, text]) => isUnset(text))) return null;
  return Object.fromEntries(
    texts.map(([key, text]) => [key, isUnset(text) || Number.isNaN(Number(text)) ? text : Number(text)]),
  );
}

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
    $("#avrcam-track-colors").val(colorNamesOf(this));
    const region = isFields(this.region) ? this.region : {};
    for (const key of REGION_KEYS) {
      const label = this._(`track.region.${key}`);
      $("<input>", { type: "text", id: `avrcam-track-${key}`, placeholder: label, "aria-label": label })
        .val(String(region[key] ?? ""))
        .appendTo("#avrcam-track-region");
    }
    const inputs = $("#avrcam-track-region input");
    const { validate } = this._def.defaults.region!;
    inputs.on("input", () => void inputs.toggleClass("input-error", validate?.call(this, regionInForm(), {}) !== true));
  },
  oneditsave(): void {
    const names = String($("#avrcam-track-colors").val());
    // Untouched, the list stays as it is: a name in it may hold a comma.
    if (names !== colorNamesOf(this)) {
      this.colors = names
        .split(",")
        .map((name) => name.trim())
        .filter(Boolean);
    }
    this.region = regionInForm();
  },
});
