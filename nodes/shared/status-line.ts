import type { Node, NodeAPI, NodeStatus } from "node-red";
import type { Camera, CameraStatus } from "../../src/core/camera/camera";

const LOCALE = "node-red-contrib-avrcam/avrcam-config";
const SHORTEST_INTERVAL_MS = 250;

const LOOKS = {
  connecting: { fill: "yellow", shape: "ring" },
  ready: { fill: "green", shape: "ring" },
  listening: { fill: "green", shape: "ring" },
  inView: { fill: "green", shape: "dot" },
  nothingInView: { fill: "green", shape: "ring" },
  paused: { fill: "grey", shape: "ring" },
  stopped: { fill: "grey", shape: "ring" },
  snapshot: { fill: "blue", shape: "ring" },
  progress: { fill: "blue", shape: "dot" },
  dropped: { fill: "yellow", shape: "dot" },
  "no-answer": { fill: "red", shape: "dot" },
  offline: { fill: "red", shape: "ring" },
  disconnected: { fill: "grey", shape: "ring" },
  closed: { fill: "grey", shape: "ring" },
  noCamera: { fill: "red", shape: "ring" },
  badSettings: { fill: "red", shape: "ring" },
  badPicture: { fill: "red", shape: "dot" },
  noPicture: { fill: "red", shape: "ring" },
} as const satisfies Record<string, NodeStatus>;

/** A key of the locale file's `status`, and the number that its text holds. */
export interface Line {
  key: keyof typeof LOOKS;
  number?: number;
}

function lineOf({ state, paused, objectsInView }: CameraStatus): Line {
  if (objectsInView > 0) return { key: "inView", number: objectsInView };
  if (state === "tracking") return { key: "nothingInView" };
  return { key: paused && state === "ready" ? "paused" : state };
}

const isAtWork = ({ key }: Line): boolean =>
  ["ready", "listening", "inView", "nothingInView", "snapshot", "paused"].includes(key);

/** A node's status: its camera's state, or the node's own news while the camera works. At most 4 updates a second. */
export class StatusLine {
  private camera: Camera | undefined;
  private own: Line | undefined;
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

  close(): void {
    this.isClosed = true;
    this.camera?.off("status", this.update);
    clearTimeout(this.cooldown);
  }

  private readonly update = (): void => {
    if (this.cooldown || this.isClosed) return;
    const state = this.camera && lineOf(this.camera.status());
    const line = state && !isAtWork(state) ? state : (this.own ?? state);
    if (!line || JSON.stringify(line) === this.shown) return;
    this.shown = JSON.stringify(line);
    this.node.status({
      ...LOOKS[line.key],
      text: this.RED._(`${LOCALE}:status.${line.key}`, { number: line.number ?? 0 }),
    });
    this.cooldown = setTimeout(() => {
      this.cooldown = undefined;
      this.update();
    }, SHORTEST_INTERVAL_MS);
  };
}
