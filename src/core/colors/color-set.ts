import { bySlot, type Color, defaultName } from "../../vision/color/color";
import { readColors } from "../../vision/color/read-colors";
import { type ColorMap, colorsFromMap, mapFromColors, readColorMap } from "../protocol/color-map";

/** A camera's validated colors. It keeps a map that was given as numbers, since ranges cannot express every map. */
export class ColorSet {
  private readonly slots: readonly (Color | undefined)[];
  readonly json: string;
  private map: ColorMap | undefined;

  private constructor(
    readonly colors: readonly Color[],
    private readonly givenMap?: ColorMap,
  ) {
    this.map = givenMap;
    this.json = JSON.stringify(colors);
    this.slots = bySlot(colors);
  }

  /** Takes a list of colors or the 48 numbers of a color map. */
  static read(value: unknown): ColorSet {
    const isMap = value instanceof Uint8Array || (Array.isArray(value) && typeof value[0] === "number");
    if (!isMap) return new ColorSet(readColors(value));
    const map = readColorMap(value);
    return new ColorSet(colorsFromMap(map), map);
  }

  /** The colors in the form that they were given in. */
  get source(): readonly Color[] | ColorMap {
    return this.givenMap ?? this.colors;
  }

  nameOf(slot: number): string {
    return this.slots[slot - 1]?.name ?? defaultName(slot);
  }

  /** Throws if the firmware cannot track these colors. */
  toMap(): ColorMap {
    this.map ??= mapFromColors(this.colors);
    return this.map;
  }
}
