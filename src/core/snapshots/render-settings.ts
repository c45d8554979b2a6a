import { type Fields, readBoolean, readChoice, readNumber } from "../../base/validate";

export interface RenderSettings {
  format: "png" | "jpeg" | "dataUrl" | "raw" | "byr";
  view: "color" | "bayer" | "mask";
  overlay: boolean;
  scale: number;
}

export function readRenderSettings(fields: Fields): RenderSettings {
  return {
    format: readChoice(fields.format, "format", ["png", "jpeg", "dataUrl", "raw", "byr"]),
    view: readChoice(fields.view, "view", ["color", "bayer", "mask"]),
    overlay: readBoolean(fields.overlay, "overlay", false),
    scale: readNumber(fields.scale, "scale", { min: 0.1, max: 16 }, 1),
  };
}
