import type { Camera } from "../../src/core/camera/camera";
import { namesOf, resolveNames } from "../../src/vision/color/names";
import type { NodeSetup } from "./camera-node";

/** Warns, once for each name, of colors that a node asks for and its camera lacks. They may yet be taught. */
export class ColorCheck {
  private warned: string[] = [];

  constructor(
    private readonly node: NodeSetup["node"],
    private readonly camera: Camera,
  ) {}

  /** Whether the camera has them all. */
  passes(wanted: readonly string[]): boolean {
    const { colors, markers } = this.camera;
    const known = namesOf(colors, markers);
    const unknown = resolveNames(wanted, colors, markers).filter((name) => !known.includes(name));
    for (const name of unknown.filter((each) => !this.warned.includes(each))) {
      this.node.warn(`The camera has no color "${name}". Teach it, or use one of: ${known.join(", ")}.`);
    }
    this.warned = unknown;
    return unknown.length === 0;
  }
}
