import type { Node, NodeAPI } from "node-red";
import type { Camera } from "../../src/core/camera/camera";
import { lookOfStatus, type StatusText, type Translate } from "../../src/workbench/status-look";

const LOCALE = "node-red-contrib-avrcam/avrcam-config";
const SHORTEST_INTERVAL_MS = 250;

export function translatorOf(RED: NodeAPI): Translate {
  return (key, values) => RED._(`${LOCALE}:status.${key}`, values);
}

/** A node's status: its camera's state, or the node's own news while the camera works. At most 4 updates a second. */
export class StatusLine {
  private camera: Camera | undefined;
  private own: StatusText | undefined;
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
  show(news: StatusText | undefined): void {
    // Some nodes say so for every frame, and looking its words up is slow.
    if (JSON.stringify(news) === JSON.stringify(this.own)) return;
    this.own = news;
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
    const look = lookOfStatus(
      status && { ...status, objectsInView: this.objectsInView ?? status.objectsInView },
      this.own,
      translatorOf(this.RED),
    );
    const shown = JSON.stringify([look, this.own]);
    if (!look || shown === this.shown) return;
    this.shown = shown;
    this.node.status({ ...look.light, text: look.text });
    this.cooldown = setTimeout(() => {
      this.cooldown = undefined;
      this.update();
    }, SHORTEST_INTERVAL_MS);
  };
}
