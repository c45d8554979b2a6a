import type { Point } from "../../base/points";
import type { Stroke } from "./layout";

// A font of strokes, since a server may have no other. Each pair of digits is a point, and a space lifts the pen.
// Capitals run from row 0 to the base line at 6, small letters from 2, and tails down to 8.
const LETTERS: Record<string, string> = {
  A: "062046 1434",
  B: "06003041423303 3344453606",
  C: "4130100105163645",
  D: "06002042442606",
  E: "40000646 0333",
  F: "400006 0333",
  G: "41301001051636454323",
  H: "0006 4046 0343",
  I: "0020 1016 0626",
  J: "3035261605",
  K: "0006 401346 0313",
  L: "000646",
  M: "0600345056",
  N: "06004640",
  O: "100105163645413010",
  P: "06003041423303",
  Q: "100105163645413010 2447",
  R: "06003041423303 2346",
  S: "413010010213334445361605",
  T: "0040 2026",
  U: "000516364540",
  V: "002640",
  W: "0016325660",
  X: "0046 4006",
  Y: "002340 2326",
  Z: "00400646",
  a: "12324346 441405163645",
  b: "0006 0312324345361605",
  c: "4332120305163645",
  d: "4046 4332120305163645",
  e: "044443321203051636",
  f: "30201116 0232",
  g: "42473818 4332120305163645",
  h: "0006 0312324346",
  i: "0206 0000",
  j: "121708 1010",
  k: "0006 320436",
  l: "0006",
  m: "0206 0312223336 3342526366",
  n: "0206 0312324346",
  o: "120305163645433212",
  p: "0208 0312324345361605",
  q: "4248 4332120305163645",
  r: "0206 042232",
  s: "4212031434453606",
  t: "10152636 0232",
  u: "0205163645 4246",
  v: "022642",
  w: "0216335662",
  x: "0246 4206",
  y: "0226 421808",
  z: "02420646",
  ß: "06011020312243453626",
  0: "100105162635312010",
  1: "112026 0646",
  2: "01103041420646",
  3: "01103041423323 334445361605",
  4: "36300444",
  5: "400003334445361605",
  6: "30100105163645443303",
  7: "004016",
  8: "13020110304142331304051636454433",
  9: "16364541301001021343",
  ".": "0606",
  ",": "1607",
  ":": "0202 0606",
  "-": "0434",
  _: "0747",
  "#": "2016 4036 0252 0444",
  "(": "10020416",
  ")": "00121406",
  "/": "3006",
  "%": "4006 0001 4546",
  "'": "0001",
  '"': "0001 2021",
  "!": "0004 0606",
  "?": "011030414224 2626",
  "+": "0444 2226",
  "=": "0343 0545",
  ">": "023406",
  "<": "320436",
  "&": "4612112031320405162644",
  ";": "1212 1607",
  $: "4111021333443505 2027",
  "*": "2125 0244 4204",
  "@": "42322324354542 45556461501001061757",
  "[": "20000727",
  "]": "00202707",
  "{": "30101203141737",
  "}": "00202233242707",
  "\\": "0036",
  "^": "022042",
  "`": "0011",
  "|": "0008",
  "~": "04133554",
  "·": "0303",
};
const UNKNOWN = "0030360600";
const UNIT = { across: 1.3, down: 1.5 };
const SPACING = 2.6;
const SPACE = 4;

export interface Glyph {
  strokes: Stroke[];
  /** From its left edge to that of the next. */
  advance: number;
}

function glyphFrom(drawing: string): Glyph {
  const lines = drawing
    .split(" ")
    .map((line) => line.match(/../g)!.map(([x, y]): Point => [Number(x) * UNIT.across, Number(y) * UNIT.down]));
  return {
    strokes: lines.flatMap((points) => points.slice(1).map((point, index): Stroke => [points[index]!, point])),
    advance: Math.round(Math.max(...lines.flat().map(([x]) => x)) + SPACING),
  };
}

const GLYPHS = new Map(Object.entries(LETTERS).map(([letter, drawing]) => [letter, glyphFrom(drawing)]));
GLYPHS.set(" ", { strokes: [], advance: SPACE });
const UNKNOWN_GLYPH = glyphFrom(UNKNOWN);

/** Accents are left out, and a letter of another script is a box. */
export function glyphsOf(text: string): Glyph[] {
  return Array.from(text.normalize("NFKD").replace(/\p{M}/gu, ""), (letter) => GLYPHS.get(letter) ?? UNKNOWN_GLYPH);
}

export const widthOfText = (text: string): number => glyphsOf(text).reduce((sum, { advance }) => sum + advance, 0);
