import type { Size } from "../../base/geometry";
import type { VideoTraits } from "./ffmpeg-log";

const LONGEST_SIDE = 4096;
// Players take a video with no tag for BT.709 above these sizes. Motion JPEG is always BT.601.
const STANDARD_DEFINITION = { width: 1279, height: 576 };
const KEPT_FORMATS = "yuv420p|yuvj420p|yuv420p10le|yuv422p|yuvj422p|yuv444p|yuvj444p|rgb24";
const HDR = ["arib-std-b67", "smpte2084"];
const WIDE_GAMUTS = ["bt2020", "smpte432", "smpte431"];
// HDR's white paper is 203 nits. It becomes white, and only what is nearly as bright is compressed.
const TONE_MAP = "zscale=t=linear:npl=203,format=gbrpf32le,zscale=p=bt709,tonemap=mobius:param=0.8:desat=0";

/** Whether its colors take the filter zscale, which some builds of ffmpeg lack. */
export const needsZscale = ({ transfer, primaries }: VideoTraits): boolean =>
  HDR.includes(transfer) || (WIDE_GAMUTS.includes(primaries) && transfer !== "unknown");

function isUntaggedHd({ width, height, matrix, pixelFormat }: VideoTraits): boolean {
  const isHd = width > STANDARD_DEFINITION.width || height > STANDARD_DEFINITION.height;
  return isHd && matrix === "unknown" && /^(yuv|nv)/.test(pixelFormat);
}

function shownSizeOf({ width, height, aspect }: VideoTraits, most: Size): Size {
  const [across = 0, down = 0] = aspect.split("/").map(Number);
  const shownWidth = width * (across / down || 1);
  const factor = Math.min(1, most.width / shownWidth, most.height / height);
  return { width: Math.max(1, Math.round(shownWidth * factor)), height: Math.max(1, Math.round(height * factor)) };
}

function shrinkTo({ width, height }: Size): string {
  const factor = `min(1,min(${width}/(iw*sar),${height}/ih))`;
  return `'max(1,round(iw*sar*${factor}))':'max(1,round(ih*${factor}))'`;
}

// The halves undo the size's rounding, so that a picture of that very shape fills it.
const fitInto = ({ width, height }: Size): string =>
  `'clip(round(${height + 0.5}*dar),1,${width})':'clip(round(${width + 0.5}/dar),1,${height})'`;

/** What makes a video's pictures those that a player shows, shrunk to fit `limit`. With no `traits`, it is the usual kind. */
export function filtersFor(
  traits: VideoTraits | undefined,
  { limit, isRecorded }: { limit: Partial<Size>; isRecorded?: boolean },
  hasZscale: boolean,
): string {
  const bounded = (side = LONGEST_SIDE): number => Math.min(side, LONGEST_SIDE);
  const most = { width: bounded(limit.width), height: bounded(limit.height) };
  // ffmpeg would squeeze a later shape into the first. It gets black bars instead, as in a player's window.
  const window = traits && isRecorded ? shownSizeOf(traits, most) : undefined;
  const scale = `scale=${window ? fitInto(window) : shrinkTo(most)}:flags=bilinear`;
  // Shrinking first and converting then is quicker than both at once.
  const matrix = traits && isUntaggedHd(traits) ? "=in_color_matrix=bt709" : "";
  const steps = [...(traits?.isInterlaced ? ["yadif"] : []), scale, `format=${KEPT_FORMATS}`, `scale${matrix}`];
  if (traits && hasZscale && needsZscale(traits)) {
    const inBt709 = HDR.includes(traits.transfer) ? `${TONE_MAP},zscale=t=iec61966-2-1` : "zscale=p=bt709";
    steps.push("format=yuv444p16le", inBt709, "format=gbrp");
  }
  if (window) steps.push("format=rgb24", `pad=${window.width}:${window.height}:(ow-iw)/2:(oh-ih)/2`);
  return steps.join(",");
}
