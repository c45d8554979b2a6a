import { type Fields, readText } from "../../../base/validate";
import { connectionTo } from "../../../settings";
import { readAddress, splitLogin } from "../../../virtual-cam/http/address";
import { isRgbColor } from "../../../vision/color/color";
import { isStarter } from "../../../vision/color/starters";
import { text } from "../kit/text";
import { CONFIG_TYPE, colorsOf, isVirtualCamera, sourcesOf, usersOf } from "./camera-nodes";
import { FlowEdit, footOf } from "./flow-edit";

export const CAMERA_KINDS = ["device", "url", "file", "avrcam"] as const;

export type CameraKind = (typeof CAMERA_KINDS)[number];

/** The settings for a config node, and those for the virtual node that a virtual camera needs. */
export interface CameraAnswer {
  camera: Fields;
  source?: Fields;
}

const VIRTUAL = { connection: "virtual", engine: "precise", scene: false };

/** Exported flows hold the address, and never the credentials. */
function sourceOfAddress(answer: string): Fields {
  readAddress(answer);
  const { rest, login } = splitLogin(answer.trim());
  const credentials = { user: login?.user ?? "", password: login?.password ?? "", has_password: !!login?.password };
  return { source: "url", url: rest, credentials };
}

/** Takes the one thing that a kind of camera needs. Throws if it is wrong. */
export function readAnswer(kind: CameraKind, answer: string): CameraAnswer {
  if (kind === "avrcam")
    return { camera: { ...connectionTo(readText(answer, text("add.fields.avrcam"), text("add.wanted.avrcam"))) } };
  if (kind === "url") return { camera: VIRTUAL, source: sourceOfAddress(answer) };
  const given = kind === "file" ? readText(answer, text("add.fields.file"), text("add.wanted.file")) : answer;
  return { camera: VIRTUAL, source: { source: kind, [kind]: given } };
}

/** Tells one virtual camera from another in a list. */
function nameOf({ source, url, file }: Fields): string {
  if (source === "device") return text("add.webcam");
  return source === "url" ? new URL(String(url)).host : (String(file).split(/[/\\]/).at(-1) ?? "");
}

function sourceNodeOf(camera: string, z: string, source: Fields): Fields {
  return { id: RED.nodes.id(), type: "avrcam-virtual", z, x: 140, y: footOf(z), camera, wires: [[]], ...source };
}

/** Adds a camera and its source below the open flow, and returns its id. With no setup, it has no source of its own. */
export function addCamera({ camera, source }: CameraAnswer = { camera: VIRTUAL }): string {
  const id = RED.nodes.id();
  const edit = new FlowEdit().add({ id, type: CONFIG_TYPE, name: source ? nameOf(source) : "", ...camera });
  if (source) edit.add(sourceNodeOf(id, RED.workspaces.active(), source));
  edit.commit();
  return id;
}

/** Whether the camera has taught colors that an AVRcam cannot take over. */
export function hasWebcamColors(camera: EditorNode): boolean {
  return isVirtualCamera(camera) && (colorsOf(camera) ?? []).some((color) => !isStarter(color) && !isRgbColor(color));
}

/** Makes a camera that the flows already use look through this one. Its nodes stay, and so do its colors where they can. */
export function setUpCamera(camera: EditorNode, setup: CameraAnswer): void {
  const edit = new FlowEdit();
  const [first, ...others] = sourcesOf(camera).sort((a, b) => Number(!!a.d) - Number(!!b.d));
  const z = String(camera.z || usersOf(camera)[0]?.z || RED.workspaces.active());
  // Colors that the user did not choose must not replace those that are stored in a real camera.
  const colors = setup.source ? undefined : colorsOf(camera)?.filter((color) => !isStarter(color) && isRgbColor(color));
  edit.set(camera, { ...setup.camera, ...(colors && { colors }) });
  if (setup.source && first) edit.set(first, { ...setup.source, name: "", d: undefined });
  else if (setup.source) edit.add(sourceNodeOf(camera.id, z, setup.source));
  for (const unneeded of setup.source ? others : sourcesOf(camera)) if (!unneeded.d) edit.set(unneeded, { d: true });
  edit.commit();
}
