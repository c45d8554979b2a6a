import type { Size } from "../../base/geometry";
import { ABILITIES } from "../../core/camera/abilities";
import type { CameraStatus, Snapshot } from "../../core/camera/camera";
import { LocalCamera } from "../../core/camera/local-camera";
import type { ColorSet } from "../../core/colors/color-set";
import {
  readSensorSettings,
  SENSOR_SWITCHES,
  type SensorSettings,
  type SensorSwitch,
} from "../../core/protocol/registers";
import type { Color } from "../../vision/color/color";
import type { UnreadPicture } from "../../vision/formats/payload";
import { copyObject, type FrameObject } from "../../vision/objects/object";
import { perceive } from "../view/perceive";
import type { Search, Sighting, ViewOwner } from "../view/sighting";
import { View } from "../view/view";

const SCENE_SIZE: Size = { width: 352, height: 288 };

const boxKeyOf = ({ color, x, y, width, height }: FrameObject): string => [color, x, y, width, height].join();

/** Looks at every pixel, at the picture's own size, and reports each picture once. */
export class PreciseCamera extends LocalCamera {
  readonly abilities = ABILITIES.precise;
  override readonly view: View;
  protected readonly description =
    'a camera with "Precise" tracking, which has no firmware, and no sensor but that of a USB camera on Linux. Use a real camera, or set Tracking to "Like an AVRcam".';
  protected readonly versionLine = "AVRcam precise engine";

  constructor(colors: ColorSet, sensor: SensorSettings) {
    super(colors);
    const owner: ViewOwner = {
      sceneSize: SCENE_SIZE,
      pictureLimit: (maxWidth) => (maxWidth > 0 ? { width: maxWidth } : {}),
      examine: (source, search) => this.examine(source, search),
      onSighting: (sighting, seenAt) => this.report(sighting, seenAt),
      onBlind: () => this.clearView(),
      onHealthChange: () => this.emit("status"),
      onProblem: (cause) => this.emit("problem", cause),
    };
    this.view = new View(owner, sensor);
  }

  override get sensor(): SensorSettings {
    return { ...this.view.sensor };
  }

  override get sensorSwitches(): readonly SensorSwitch[] {
    return this.view.sensorSwitches;
  }

  override holdTracking(): () => void {
    if (this.state === "tracking") this.track();
    return super.holdTracking();
  }

  override async setSensor(given: SensorSettings): Promise<void> {
    const settings = readSensorSettings(given);
    const { sensorSwitches } = this;
    if (sensorSwitches.length === 0) throw this.unsupported("Changing sensor settings");
    const lacking = SENSOR_SWITCHES.find((key) => key in settings && !sensorSwitches.includes(key));
    if (lacking) throw this.unsupported(lacking);
    await this.view.setSensor(settings);
  }

  override status(): CameraStatus {
    return { ...super.status(), ...this.view.health };
  }

  async snapshot(): Promise<Snapshot> {
    this.requireService();
    const { picture, objects } = await this.view.latest();
    const snapshot = { picture, objects: objects.map(copyObject) };
    this.emit("snapshot", snapshot);
    return snapshot;
  }

  override async setColors(colors: readonly Color[] | ArrayLike<number>): Promise<void> {
    await super.setColors(colors);
    const sighting = await this.view.examineAgain();
    // The next picture may be a long way off, and until then a flow acts on what was last reported.
    const found = new Set(sighting?.objects.map(boxKeyOf));
    const isOutdated = this.reported.some((object) => !found.has(boxKeyOf(object)));
    if (sighting && (isOutdated || this.view.standing)) await this.report(sighting);
  }

  override async close(): Promise<void> {
    await Promise.all([super.close(), this.view.close()]);
  }

  /** Its sources run whether it tracks or not. A picture file comes only once, so it is reported again here. */
  protected track(): void {
    const { standing } = this.view;
    if (standing) setImmediate(() => standing === this.view.standing && this.report(standing));
  }

  private async examine(source: UnreadPicture, search: Search): Promise<Sighting> {
    const { colorSet } = this;
    const sighting = await perceive(source, { ...search, colors: colorSet.json });
    if (colorSet === this.colorSet) return this.marked(sighting);
    return { ...(await this.examine(sighting.picture, { minArea: search.minArea })), image: sighting.image };
  }

  private report(sighting: Sighting, seenAt?: number): Promise<unknown> {
    const { picture, objects, weak, view } = sighting;
    if (this.state === "tracking")
      this.publish(picture, objects.map(copyObject), { measure: "pixels", view, weak }, seenAt, sighting);
    return this.showPicture(picture, seenAt);
  }
}
