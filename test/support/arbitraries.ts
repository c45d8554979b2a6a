import fc from "fast-check";

const range = (max) => fc.tuple(fc.nat(max), fc.nat(max)).map((pair) => pair.sort((a, b) => a - b));
const rgb = fc.record({ red: range(255), green: range(255), blue: range(255) });
const hue = fc.record({ hue: fc.tuple(fc.nat(360), fc.nat(360)), saturation: range(100), value: range(100) });
const named = (color) =>
  fc
    .array(color, { minLength: 1, maxLength: 8 })
    .map((list) => list.map((ranges, index) => ({ name: `color${index + 1}`, ...ranges })));

export const rgbColors = named(rgb);
export const anyColors = named(fc.oneof(rgb, hue));
