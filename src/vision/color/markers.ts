import { invalid } from "../../base/errors";
import { isUnset, readFields, readList } from "../../base/validate";
import type { Color } from "./color";
import { namesOf, type Renames, renamed, resolveNames } from "./names";
import { readColorName, readName } from "./read-colors";

/** Patches of color side by side, which give an object a name and a direction. */
export interface Marker {
  name: string;
  /** The rear patch first. */
  colors: string[];
}

const MOST_MARKERS = 32;
const PATCHES = { least: 2, most: 4 };
const EXAMPLE = '{name: "robot", colors: ["yellow", "blue"]}';

const keyOf = (colors: readonly string[]): string => JSON.stringify(colors).toLowerCase();

function readMarker(value: unknown, index: number): Marker {
  const fields = readFields(value, `Marker ${index + 1}`, EXAMPLE);
  const name = readName(fields.name, "marker", "robot");
  const colors = readList(fields.colors, `The colors of "${name}"`, 'a list such as ["yellow", "blue"]');
  if (colors.length < PATCHES.least || colors.length > PATCHES.most)
    throw invalid(
      `The marker "${name}" needs ${PATCHES.least} to ${PATCHES.most} colors, but it has ${colors.length}.`,
    );
  return { name, colors: colors.map(readColorName) };
}

export function readMarkers(value: unknown): Marker[] {
  const list = isUnset(value) ? [] : readList(value, "markers", `a list such as [${EXAMPLE}]`);
  if (list.length > MOST_MARKERS)
    throw invalid(`A camera has at most ${MOST_MARKERS} markers, but there are ${list.length}. Remove some.`);
  const markers = list.map(readMarker);
  for (const [index, { name, colors }] of markers.entries()) {
    const [ahead, turned] = [keyOf(colors), keyOf(colors.toReversed())];
    if (ahead === turned)
      throw invalid(`The marker "${name}" looks the same from both ends. Give its front another color.`);
    for (const other of markers.slice(0, index)) {
      if (other.name === name) throw invalid(`Two markers are named "${name}". Rename one.`);
      if ([ahead, turned].includes(keyOf(other.colors)))
        throw invalid(
          `The markers "${other.name}" and "${name}" cannot be told apart when one turns. Give one another color.`,
        );
    }
  }
  return markers;
}

/** Why a marker cannot be seen with these colors, if one cannot. */
export function problemOfMarkers(markers: readonly Marker[], colors: readonly Color[]): Error | undefined {
  const known = namesOf(colors);
  for (const marker of markers) {
    const missing = resolveNames(marker.colors, colors).find((name) => !known.includes(name));
    if (missing)
      return invalid(
        `The marker "${marker.name}" has the color "${missing}", which the camera lacks. Teach it, or use one of: ${known.join(", ")}.`,
      );
    if (known.includes(marker.name))
      return invalid(`A marker and a color are both named "${marker.name}". Rename one.`);
  }
  return undefined;
}

export function renamedInMarkers(markers: readonly Marker[], renames: Renames): Marker[] {
  return markers.map(({ name, colors }) => ({ name, colors: renamed(colors, renames) }));
}
