import { type Color, DEFAULT_COLORS, type HueColor } from "./color";

/** The examples' colors, which fit the built-in scene as the default ones do. */
const HUE_STARTERS: readonly HueColor[] = [
  { name: "red", hue: [345, 15], saturation: [55, 100], value: [25, 100] },
  { name: "green", hue: [90, 160], saturation: [45, 100], value: [25, 100] },
  { name: "blue", hue: [200, 250], saturation: [50, 100], value: [25, 100] },
];

const KEYS = ["name", "red", "green", "blue", "hue", "saturation", "value", "look"];

/** Whether a color came with a new camera or an example, and was neither taught, adjusted nor renamed since. */
export function isStarter(color: Color): boolean {
  const own = JSON.stringify(color, KEYS);
  return [...DEFAULT_COLORS, ...HUE_STARTERS].some((starter) => JSON.stringify(starter, KEYS) === own);
}
