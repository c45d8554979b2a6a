/** What a camera can do. Whatever depends on the kind of camera asks this. */
export interface Abilities {
  /** Its colors may be hue ranges, and may overlap. */
  hueColors: boolean;
  /** Its colors can be set and taught. */
  teaching: boolean;
  /** "live": it is shown pictures. "snapshot": a picture takes seconds, in which it does not track. */
  pictures: "live" | "snapshot" | "none";
  /** It has registers, raw commands and traffic. */
  protocol: boolean;
  /** It is reached through a port, which can be given up and taken back. */
  port: boolean;
}

export const ABILITIES = {
  real: { hueColors: false, teaching: true, pictures: "snapshot", protocol: true, port: true },
  passive: { hueColors: false, teaching: false, pictures: "none", protocol: true, port: true },
  firmware: { hueColors: false, teaching: true, pictures: "live", protocol: true, port: false },
  precise: { hueColors: true, teaching: true, pictures: "live", protocol: false, port: false },
  replay: { hueColors: true, teaching: false, pictures: "none", protocol: false, port: false },
} as const satisfies Record<string, Abilities>;
