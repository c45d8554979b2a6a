import type { Size } from "../../base/geometry";
import { convertsYuv, MOST_PLANE_BYTES } from "../../vision/formats/quick-jpeg";
import { BT_601, BT_709, type YuvCoding } from "../../vision/formats/yuv";
import type { VideoTraits } from "./ffmpeg-log";

const LONGEST_SIDE = 4096;
// Players take a video with no tag for BT.709 above these sizes. Motion JPEG is always BT.601.
const STANDARD_DEFINITION = { width: 1279, height: 576 };
const KEPT_FORMATS = "yuv420p|yuvj420p|yuv420p10le|yuv422p|yuvj422p|yuv444p|yuvj444p|rgb24";
const MATRICES: Record<string, YuvCoding["weights"]> = {
  unknown: BT_601,
  bt470bg: BT_601,
  smpte170m: BT_601,
  bt709: BT_709,
};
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

export interface Wish {
  /** Larger pictures are shrunk to fit this. */
  limit: Partial<Size>;
  /** Starting anew would rewind it, so it keeps the filters and the size of its first picture. */
  isRecorded?: boolean;
  /** A webcam's raw pixels, which are hardly ever yuv420p. */
  isRaw?: boolean;
}

function mostOf({ width = LONGEST_SIDE, height = LONGEST_SIDE }: Partial<Size>): Size {
  return { width: Math.min(width, LONGEST_SIDE), height: Math.min(height, LONGEST_SIDE) };
}

/** How to read its frames if they can come as yuv420p, which halves the bytes in the pipe. Undefined if ffmpeg must make RGB. */
export function codingOf(traits: VideoTraits | undefined, { limit, isRaw }: Wish): YuvCoding | undefined {
  if (isRaw || !convertsYuv()) return undefined;
  if (!traits) return { weights: BT_601, isFullRange: false };
  const { width, height } = shownSizeOf(traits, mostOf(limit));
  const fits = width % 2 === 0 && height % 2 === 0 && 1.5 * width * height <= MOST_PLANE_BYTES;
  const weights = isUntaggedHd(traits) ? BT_709 : MATRICES[traits.matrix];
  if (!fits || !weights || !/^yuvj?420p$/.test(traits.pixelFormat) || needsZscale(traits)) return undefined;
  return { weights, isFullRange: traits.isFullRange || traits.pixelFormat === "yuvj420p" };
}

/** What makes a video's pictures those that a player shows, shrunk to fit `limit`. With no `traits`, it is the usual kind. */
export function filtersFor(traits: VideoTraits | undefined, wish: Wish, hasZscale: boolean): string {
  const [most, { isRecorded }] = [mostOf(wish.limit), wish];
  // ffmpeg would squeeze a later shape into the first. It gets black bars instead, as in a player's window.
  const window = traits && isRecorded ? shownSizeOf(traits, most) : undefined;
  const scale = `scale=${window ? fitInto(window) : shrinkTo(most)}:flags=bilinear`;
  const steps = [...(traits?.isInterlaced ? ["yadif"] : []), scale];
  const bars = window ? [`pad=${window.width}:${window.height}:(ow-iw)/2:(oh-ih)/2`] : [];
  if (codingOf(traits, wish)) return [...steps, "format=yuv420p|yuvj420p", ...bars].join(",");
  // Shrinking first and converting then is quicker than both at once.
  steps.push(`format=${KEPT_FORMATS}`, `scale${traits && isUntaggedHd(traits) ? "=in_color_matrix=bt709" : ""}`);
  if (traits && hasZscale && needsZscale(traits)) {
    const inBt709 = HDR.includes(traits.transfer) ? `${TONE_MAP},zscale=t=iec61966-2-1` : "zscale=p=bt709";
    steps.push("format=yuv444p16le", inBt709, "format=gbrp");
  }
  return [...steps, "format=rgb24", ...bars].join(",");
}
