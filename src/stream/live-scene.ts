import type { Size } from "../base/geometry";
import type { Camera, Snapshot } from "../core/camera/camera";
import type { Frame, FrameContext } from "../core/camera/frame";
import type { ShownFrame } from "../core/overlay/layout";
import { SENSOR } from "../core/protocol/messages";
import { Identities } from "../core/tracking/identities";
import { readTrackSettings } from "../core/tracking/settings";
import { isVirtual } from "../virtual-cam/cameras/virtual-camera";
import type { Sighting } from "../virtual-cam/view/sighting";
import { mergeNearby } from "../vision/objects/merge";
import type { FrameObject } from "../vision/objects/object";
import type { Picture } from "../vision/pixels/picture";
import { FirstLook } from "./first-look";

/** What a camera has to show. */
export interface Scene {
  frame: ShownFrame;
  /** The frame's own picture, or an older snapshot. None while the camera is blind. */
  picture?: Picture;
  snapshotAgeMs?: number;
}

const { lostAfter } = readTrackSettings({});

/** Keeps a camera's picture and its boxes together. It asks for no snapshot, since that would interrupt tracking. */
export class LiveScene {
  private snapshot: { picture: Picture; at: number } | undefined;
  private identities = new Identities();
  private frame: ShownFrame = { ...SENSOR, objects: [] };
  private sighting: Sighting | undefined;
  private time = 0;
  private firstLook: FirstLook | undefined;

  constructor(private readonly camera: Camera) {
    if (!isVirtual(camera)) camera.on("snapshot", this.onSnapshot);
  }

  /** Resolves once `current` has what the camera sees, or it is clear that the camera cannot tell. */
  async settled(): Promise<void> {
    await this.firstLook?.ended;
  }

  get current(): Scene {
    const { camera, snapshot } = this;
    if (!isVirtual(camera)) {
      const old = snapshot && { picture: snapshot.picture, snapshotAgeMs: performance.now() - snapshot.at };
      return { frame: this.frame, ...old };
    }
    const { hasPicture, state } = camera.status();
    const sighting = hasPicture ? camera.view.sighting : undefined;
    if (sighting && sighting !== this.sighting) this.onSighting(sighting, performance.now());
    const objects = sighting && state === "tracking" ? this.frame.objects : [];
    return { frame: { ...this.frame, objects }, picture: sighting?.picture };
  }

  /** Keeps the camera tracking, and tells whenever there is something new to show. Returns what ends that. */
  follow(onChange: () => void): () => void {
    const { camera } = this;
    const onFrame = (frame: Frame, { seenAt }: FrameContext): void => {
      if (!isVirtual(camera)) this.identify(frame, frame.objects, seenAt);
      if (!isVirtual(camera) || camera.view.sighting !== this.sighting) onChange();
    };
    const stopWatching = isVirtual(camera)
      ? camera.view.watch((sighting, seenAt) => {
          this.onSighting(sighting, seenAt);
          onChange();
        })
      : undefined;
    const release = camera.on("frame", onFrame).on("status", onChange).holdTracking();
    this.firstLook = new FirstLook(camera);
    return () => {
      this.firstLook?.end();
      camera.off("frame", onFrame).off("status", onChange);
      stopWatching?.();
      release();
      this.sighting = undefined;
      this.identities = new Identities();
      this.frame = { ...this.frame, objects: [] };
    };
  }

  close(): void {
    this.camera.off("snapshot", this.onSnapshot);
  }

  private readonly onSnapshot = ({ picture }: Snapshot): void => {
    this.snapshot = { picture, at: performance.now() };
  };

  private onSighting(sighting: Sighting, seenAt: number): void {
    this.sighting = sighting;
    this.identify(sighting.picture, sighting.objects, seenAt, sighting.weak);
  }

  private identify({ width, height }: Size, found: FrameObject[], seenAt: number, weak?: FrameObject[]): void {
    this.time = Math.max(this.time, seenAt);
    this.identities.forget(this.time - lostAfter);
    const merged = mergeNearby(found, this.camera.abilities.protocol ? "boxes" : "pixels");
    this.frame = {
      width,
      height,
      objects: this.identities.identify(merged, { width, height }, this.time, weak).objects,
    };
  }
}
