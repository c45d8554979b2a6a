import type { RequestHandler } from "express";
import type { NodeAPI } from "node-red";
import { invalid } from "../../src/base/errors";
import { Broadcast, type Program } from "../../src/stream/broadcast";
import { deploysOf } from "../common/deploys";
import { asHttpIn } from "./http-in";

interface Station {
  broadcast: Broadcast;
  /** The node that has the path. None between two nodes of a deploy. */
  owner: string | undefined;
}

const LONGEST_DEPLOY_MS = 10_000;
const ENDINGS = [
  [".mjpg", "addViewer"],
  [".jpg", "addAsker"],
] as const;

/** The streams' addresses. Express cannot remove a route, so one that no node has any more passes its requests on. */
export class Routes {
  private readonly stations = new Map<string, Station>();
  private readonly routed = new Set<string>();

  constructor(private readonly RED: NodeAPI) {}

  /** Returns what gives the path up, with a last picture for viewers that no other node takes over. */
  claim(path: string, owner: string, program: Program): (farewell: Promise<Buffer | undefined>) => Promise<void> {
    const key = path.toLowerCase();
    const station = this.stations.get(key) ?? { broadcast: new Broadcast(), owner: undefined };
    if (station.owner)
      throw invalid(`The stream node "${station.owner}" has the path ${path} already. Give each its own.`);
    this.listen(path, key);
    this.stations.set(key, Object.assign(station, { owner }));
    station.broadcast.play(program);
    return async (farewell) => {
      station.owner = undefined;
      station.broadcast.play(undefined);
      const picture = await farewell;
      station.broadcast.announce(picture);
      const end = (): void => {
        if (station.owner || this.stations.get(key) !== station) return;
        this.stations.delete(key);
        station.broadcast.close();
      };
      // Stopped flows have no deploy to wait for.
      const timer = setTimeout(end, LONGEST_DEPLOY_MS).unref();
      deploysOf(this.RED).afterNext(() => {
        clearTimeout(timer);
        end();
      });
    };
  }

  /** A route for each address, since a middleware may go by `req.route.path`. */
  private listen(path: string, key: string): void {
    const { httpNode, settings } = this.RED;
    if (settings.httpNodeRoot === false)
      throw invalid("This Node-RED serves no addresses for nodes. Set httpNodeRoot in its settings.js.");
    if (this.routed.has(path)) return;
    const ifClaimed: RequestHandler = (_request, _response, next) => next(this.stations.has(key) ? undefined : "route");
    for (const [ending, add] of ENDINGS) {
      const serve: RequestHandler = (_request, response, next) => {
        const station = this.stations.get(key);
        if (station) station.broadcast[add](response);
        else next();
      };
      httpNode.get(path + ending, ifClaimed, ...asHttpIn(this.RED, serve));
    }
    this.routed.add(path);
  }
}
