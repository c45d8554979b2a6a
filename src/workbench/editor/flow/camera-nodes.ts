import { readOr } from "../../../base/validate";
import { readTrackSettings } from "../../../core/tracking/settings";
import { readSetting } from "../../../settings";
import { type Color, DEFAULT_COLORS } from "../../../vision/color/color";
import { type Marker, readMarkers, renamedInMarkers } from "../../../vision/color/markers";
import { namesOf, type Renames, renamed, resolveNames } from "../../../vision/color/names";
import { type FlowEdit, isLocked } from "./flow-edit";

export const CONFIG_TYPE = "avrcam-config";

const FOLLOWER_TYPES = ["avrcam-track", "avrcam-zone"];

export const labelOf = (node: EditorNode): string => node._def.label.call(node);

export function allCameras(): EditorNode[] {
  const cameras: EditorNode[] = [];
  RED.nodes.eachConfig((node) => void (node.type === CONFIG_TYPE && cameras.push(node)));
  return cameras;
}

export function nodesOn(camera: EditorNode, types: readonly string[]): EditorNode[] {
  return types.flatMap((type) => RED.nodes.filterNodes({ type })).filter((node) => node.camera === camera.id);
}

/** The nodes that send its objects. */
export const followersOf = (camera: EditorNode): EditorNode[] => nodesOn(camera, FOLLOWER_TYPES);

export const lineNodesOf = (camera: EditorNode): EditorNode[] => nodesOn(camera, ["avrcam-line"]);

/** The nodes that send anything by themselves. */
export const usersOf = (camera: EditorNode): EditorNode[] =>
  nodesOn(camera, [...FOLLOWER_TYPES, "avrcam-line", "avrcam-state"]);

export function freePath(wanted: string, taken: readonly unknown[]): string {
  let path = wanted;
  for (let number = 2; taken.includes(path); number++) path = `${wanted}${number}`;
  return path;
}

export function freeStreamPath(wanted: string, own?: EditorNode): string {
  const taken = RED.nodes.filterNodes({ type: "avrcam-stream" }).flatMap((node) => (node === own ? [] : [node.path]));
  return freePath(wanted, taken);
}

/** Also the disabled ones. */
export const sourcesOf = (camera: EditorNode): EditorNode[] => nodesOn(camera, ["avrcam-virtual"]);

export const isVirtualCamera = ({ connection }: EditorNode): boolean => (connection || "virtual") === "virtual";

/** Whether it sees something of the user's own when no editor is open. */
export function hasOwnSource(camera: EditorNode): boolean {
  const isSetUp = (node: EditorNode): boolean => !node.d && node.source !== "scene" && node.valid !== false;
  return !isVirtualCamera(camera) || sourcesOf(camera).some(isSetUp);
}

/** Undefined where the editor cannot know them, as when they come from an environment variable. */
export function colorsOf(camera: EditorNode | undefined): readonly Color[] | undefined {
  return readOr(() => readSetting.colors(camera?.colors).colors, undefined);
}

/** A virtual camera with no colors of its own tracks the default ones. */
export function trackedColorsOf(camera: EditorNode): readonly Color[] {
  const configured = colorsOf(camera) ?? [];
  return configured.length === 0 && isVirtualCamera(camera) ? DEFAULT_COLORS : configured;
}

export const markersOf = (camera: EditorNode | undefined): Marker[] => readOr(() => readMarkers(camera?.markers), []);

/** The names that a node keeps; none stands for all. */
function wantedBy({ colors }: EditorNode): string[] {
  return readOr(() => readTrackSettings({ colors }).colors, []);
}

/** Nodes on a locked flow keep the old names. */
export function renameInFollowers(edit: FlowEdit, camera: EditorNode, renames: Renames): FlowEdit {
  for (const node of followersOf(camera)) {
    const [before, colors] = [wantedBy(node), renamed(wantedBy(node), renames)];
    if (!isLocked(node) && colors.some((name, index) => name !== before[index])) edit.set(node, { colors });
  }
  const markers = renamedInMarkers(markersOf(camera), renames);
  if (JSON.stringify(markers) !== JSON.stringify(markersOf(camera))) edit.set(camera, { markers });
  for (const node of lineNodesOf(camera).filter((each) => each.color && !isLocked(each))) {
    const [color] = renamed([String(node.color)], renames);
    if (color !== node.color) edit.set(node, { color });
  }
  return edit;
}

/** The newest taught color that every node of the camera leaves out. */
export function unusedColorOf(camera: EditorNode, colors: readonly Color[]): string | undefined {
  const lists = followersOf(camera).map((node) => resolveNames(wantedBy(node), colors));
  const patches = markersOf(camera).flatMap((marker) => marker.colors);
  const isUnused = (name: string): boolean =>
    !patches.includes(name) && lists.every((names) => names.length > 0 && !names.includes(name));
  return lists.length > 0 ? colors.findLast(({ name, look }) => look && isUnused(name))?.name : undefined;
}

/** Those of a node's names that are a color or a marker of the camera. */
function knownOf(node: EditorNode, camera: EditorNode, colors: readonly Color[]): string[] {
  const markers = markersOf(camera);
  return resolveNames(wantedBy(node), colors, markers).filter((name) => namesOf(colors, markers).includes(name));
}

/** The nodes that ask for a color which the camera lacks. If there are none, all. */
export function wouldUse(camera: EditorNode, colors: readonly Color[]): EditorNode[] {
  const orphans = followersOf(camera).filter((node) => knownOf(node, camera, colors).length < wantedBy(node).length);
  return orphans.length > 0 ? orphans : followersOf(camera);
}

/** Gives those nodes a color, in place of any that the camera lacks. */
export function useColor(edit: FlowEdit, camera: EditorNode, colors: readonly Color[], name: string): FlowEdit {
  for (const node of wouldUse(camera, colors)) edit.set(node, { colors: [...knownOf(node, camera, colors), name] });
  return edit;
}
