import { AvrcamError } from "../../base/errors";
import type { Feed } from "../../virtual-cam/view/feed";
import type { ShowableCamera } from "../../virtual-cam/view/view";
import { readPayload } from "../../vision/formats/payload";
import type { FeedAnswer } from "../api";
import { Attention } from "./attention";

const MOST_REMEMBERED_PAGES = 16;

/** By the config node's id, since a feed outlasts a deploy. */
const feeds = new Map<string, BrowserFeed>();

/** Pictures that a browser shows to a virtual camera. When they stop, the camera goes back to its own source. */
export class BrowserFeed {
  /** The pages that have fed it, in order. Only the last one still may. */
  private pages: string[] = [];
  private readonly attention = new Attention(() => () => {
    feeds.delete(this.id);
    void this.feed.close();
  });

  private constructor(
    private readonly id: string,
    private feed: Feed,
  ) {}

  /** `cameraOf` throws while the camera is not deployed. */
  static async show(id: string, page: string, file: Buffer, cameraOf: () => ShowableCamera): Promise<FeedAnswer> {
    // A file that is no picture must not take the camera's own source away.
    readPayload(file);
    // Before the camera is looked for, so that the feed lasts through a slow deploy.
    if (feeds.get(id)?.admits(page) === false) return { takenOver: true };
    const { view } = cameraOf();
    if (!view) {
      throw new AvrcamError("UNSUPPORTED", "Only a virtual camera can be shown pictures. Choose or add one.");
    }
    const current = feeds.get(id) ?? new BrowserFeed(id, view.addGuest());
    feeds.set(id, current);
    current.admits(page);
    await current.feed.push(file);
    return {};
  }

  /** With no page, it ends whichever feeds the camera. */
  static end(id: string, page: string): void {
    const current = feeds.get(id);
    if (!page || page === current?.pages.at(-1)) current?.attention.end();
  }

  /** Gives a camera the feed of the one that it replaces, before its own source can show anything. */
  static carryOver(id: string, { view }: ShowableCamera): void {
    const current = feeds.get(id);
    if (current && view) current.feed = view.addGuest();
    else current?.attention.end();
  }

  private admits(page: string): boolean {
    if (!this.pages.includes(page)) this.pages = [...this.pages, page].slice(-MOST_REMEMBERED_PAGES);
    const isLatest = page === this.pages.at(-1);
    if (isLatest) this.attention.renew();
    return isLatest;
  }
}
