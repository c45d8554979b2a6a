import type { Color } from "./color";
import { defaultName, SLOT_COUNT } from "./color";
/** A real camera that keeps its stored map has no colors of ours, and then its slots have their default names. */
export function namesOf(colors: readonly Color[]): string[] {
  if (colors.length > 0) return colors.map(({ name }) => name);
  return Array.from({ length: SLOT_COUNT }, (_, index) => defaultName(index + 1));
}

/** The names as the colors spell them. Letter case counts only where two colors differ in nothing else. */
export function resolveNames(wanted: readonly string[], colors: readonly Color[]): string[] {
  const known = namesOf(colors);
  const folded = (name: string): string => name.normalize().toLowerCase();
  return wanted.map((name) =>
    known.includes(name) ? name : (known.find((each) => folded(each) === folded(name)) ?? name),
  );
}
