import type { Node } from "node-red";
import { asError } from "../../src/base/errors";
import type { Folder } from "../../src/base/folder";
import type { Fields } from "../../src/base/validate";
import { notInService } from "../../src/core/camera/base-camera";
import type { CameraService } from "../../src/core/commands/camera-service";
import { RecordingsFolder } from "../../src/core/recordings/folder";
import { Recorder } from "../../src/core/recordings/recorder";
import { createCamera } from "../../src/open-camera";
import { readOptics } from "../../src/settings";
import type { ShowableCamera } from "../../src/virtual-cam/view/view";
import { BrowserFeed } from "../../src/workbench/server/browser-feed";

/** A config node's camera. It is opened at its first use, and gives its port up while no node uses it. */
export class CameraHolder {
  private opened: CameraService | Error | undefined;
  private users = 0;
  private hasLostUser = false;
  private isParked = false;
  private isDeployed = false;

  constructor(
    private readonly definition: Fields,
    private readonly recordingsFolder: Folder,
    private readonly onProblem: (cause: Error) => void,
  ) {}

  /** Undefined until its first use. */
  get running(): CameraService | undefined {
    return this.opened instanceof Error ? undefined : this.opened;
  }

  /** Opens the camera if this is its first use. Throws the reason if the settings give no camera. */
  service(): CameraService {
    const isNew = !this.opened;
    this.opened ??= this.open();
    if (this.opened instanceof Error) throw this.opened;
    if (this.isParked) this.opened.camera.connect().catch(() => {});
    this.isParked = false;
    if (isNew && this.isDeployed) this.settle();
    return this.opened;
  }

  /** The same for a node, which counts as a user until it closes. */
  serviceFor(user: Node): CameraService {
    this.users++;
    this.isDeployed = false;
    user.on("close", () => {
      this.users--;
      this.hasLostUser = true;
    });
    return this.service();
  }

  /** All nodes of a deploy run, so it is now known who uses the camera and who shows it pictures. */
  settle(): void {
    this.isDeployed = true;
    if (!this.running) return;
    const { camera, recorder } = this.running;
    const { view }: ShowableCamera = camera;
    view?.settle();
    const isAbandoned = this.hasLostUser && this.users === 0 && !recorder.status;
    this.hasLostUser = false;
    if (!isAbandoned || !camera.abilities.port || camera.status().state === "disconnected") return;
    this.isParked = true;
    void camera.disconnect();
  }

  async close(): Promise<void> {
    const { running } = this;
    this.opened = notInService("closed");
    await Promise.all([running?.recorder.close(), running?.camera.close()]);
  }

  private open(): CameraService | Error {
    const { definition, recordingsFolder, onProblem } = this;
    try {
      const optics = readOptics(definition);
      const camera = createCamera({ ...definition, recordingsFolder: recordingsFolder.path }).on("problem", onProblem);
      BrowserFeed.carryOver(String(definition.id), camera);
      return {
        optics,
        zones: new Set(),
        lineFollowers: new Set(),
        spots: new Set(),
        senders: new Set(),
        camera,
        recorder: new Recorder(camera, new RecordingsFolder(recordingsFolder), onProblem),
      };
    } catch (thrown) {
      return asError(thrown);
    }
  }
}
