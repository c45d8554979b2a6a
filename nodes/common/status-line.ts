import type { Node, NodeAPI } from "node-red";
import type { Camera } from "../../src/core/camera/camera";
import { LIGHTS, type Line, lineOf } from "../../src/workbench/status-look";

const LOCALE = "node-red-contrib-avrcam/avrcam-config";
const SHORTEST_INTERVAL_MS = 250;

const isAtWork = ({ key }: Line): boolean =>
  ["ready", "listening", "inView", "nothingInView", "snapshot", "paused", "browser"].includes(key);

/** A node's status: its camera's state, or the node's own news while the camera works. At most 4 updates a second. */
export class StatusLine {
  private camera: Camera | undefined;
  private own: Line | undefined;
  private objectsInView: number | undefined;
  private shown = "";
  private cooldown: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(
    private readonly RED: NodeAPI,
    private readonly node: Node,
  ) {}

  follow(camera: Camera): void {
    this.camera = camera.on("status", this.update);
    this.update();
  }

  /** Undefined goes back to the camera's state. */
  show(line: Line | undefined): void {
    this.own = line;
    this.update();
  }

  /** For a node that keeps only some of the camera's objects. */
  count(objectsInView: number): void {
    if (objectsInView === this.objectsInView) return;
    this.objectsInView = objectsInView;
    this.update();
  }

  close(): void {
    this.isClosed = true;
    this.camera?.off("status", this.update);
    clearTimeout(this.cooldown);
  }

  private readonly update = (): void => {
    if (this.cooldown || this.isClosed) return;
    const status = this.camera?.status();
    const state = status && lineOf({ ...status, objectsInView: this.objectsInView ?? status.objectsInView });
    const line = state && !isAtWork(state) ? state : (this.own ?? state);
    if (!line) return;
    // A node's own good news must not turn the light green while its camera does not look.
    const isLooking = state && ["inView", "nothingInView"].includes(state.key);
    const light = LIGHTS[state && !isLooking && LIGHTS[line.key].fill === "green" ? state.key : line.key];
    const shown = JSON.stringify([line, light]);
    if (shown === this.shown) return;
    this.shown = shown;
    this.node.status({
      ...light,
      text: this.RED._(`${LOCALE}:status.${line.key}`, { number: line.number ?? 0, second: line.second ?? 0 }),
    });
    this.cooldown = setTimeout(() => {
      this.cooldown = undefined;
      this.update();
    }, SHORTEST_INTERVAL_MS);
  };
}
