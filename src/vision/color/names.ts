import { type Color, defaultName, SLOT_COUNT } from "./color";

/** From a color's old name to its new one. */
export type Renames = ReadonlyMap<string, string>;

type Named = Pick<Color, "name">;

const folded = (name: string): string => name.normalize().toLowerCase();

/** Letter case counts only where two of the known names differ in nothing else. */
function spelledAsIn(known: readonly string[], name: string): string {
  return known.includes(name) ? name : (known.find((each) => folded(each) === folded(name)) ?? name);
}

/** A real camera that keeps its stored map has no colors of ours, and then its slots have their default names. */
export function namesOf(colors: readonly Color[], markers: readonly Named[] = []): string[] {
  const slots =
    colors.length > 0 ? colors : Array.from({ length: SLOT_COUNT }, (_, index) => ({ name: defaultName(index + 1) }));
  return [...slots, ...markers].map(({ name }) => name);
}

/** The names as the colors and markers spell them. */
export function resolveNames(
  wanted: readonly string[],
  colors: readonly Color[],
  markers: readonly Named[] = [],
): string[] {
  const known = namesOf(colors, markers);
  return wanted.map((name) => spelledAsIn(known, name));
}

/** The colors or markers that have lost their name for a new one, and are otherwise the same. */
export function renamesBetween<T extends Named>(before: readonly T[], after: readonly T[]): Renames {
  const lackingIn = (others: readonly T[]) => (color: T) => others.every(({ name }) => name !== color.name);
  const unnamed = (color: T): string => JSON.stringify({ ...color, name: undefined, slot: undefined });
  const added = after.filter(lackingIn(before));
  return new Map(
    before.filter(lackingIn(after)).flatMap((gone) => {
      const same = added.find((color) => unnamed(color) === unnamed(gone));
      return same ? [[gone.name, same.name] as const] : [];
    }),
  );
}

export function renamed(names: readonly string[], renames: Renames): string[] {
  return names.map((name) => renames.get(spelledAsIn([...renames.keys()], name)) ?? name);
}
