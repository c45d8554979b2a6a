import type { NodeAPI } from "node-red";
import { invalid } from "../../src/base/errors";
import { Broadcast, type Program } from "../../src/stream/broadcast";
import { deploysOf } from "../common/deploys";

interface Station {
  broadcast: Broadcast;
  /** The node that has the path. None between two nodes of a deploy. */
  owner: string | undefined;
}

const LONGEST_DEPLOY_MS = 10_000;
const ADDRESS = /^(.+)\.(mjpg|jpg)$/i;

/** The streams' addresses. Express cannot remove a route, so there is one for all, which passes on what no node has. */
export class Routes {
  private readonly stations = new Map<string, Station>();
  private isListening = false;

  constructor(private readonly RED: NodeAPI) {}

  /** Returns what gives the path up, with a last picture for viewers that no other node takes over. */
  claim(path: string, owner: string, program: Program): (farewell: Promise<Buffer | undefined>) => Promise<void> {
    const key = path.toLowerCase();
    const station = this.stations.get(key) ?? { broadcast: new Broadcast(), owner: undefined };
    if (station.owner)
      throw invalid(`The stream node "${station.owner}" has the path ${path} already. Give each its own.`);
    this.listen();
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

  private listen(): void {
    const { httpNode, settings } = this.RED;
    if (settings.httpNodeRoot === false)
      throw invalid("This Node-RED serves no addresses for nodes. Set httpNodeRoot in its settings.js.");
    if (this.isListening) return;
    this.isListening = true;
    const stationAt = (path: string): Station | undefined =>
      this.stations.get(ADDRESS.exec(path)?.[1]?.toLowerCase() ?? "");
    const middleware = [settings.httpNodeMiddleware].flat().filter((each) => typeof each === "function");
    httpNode.get(
      /\.m?jpg$/i,
      ({ path }, _response, next) => next(stationAt(path) ? undefined : "route"),
      ...middleware,
      ({ path, method }, response, next) => {
        const broadcast = stationAt(path)?.broadcast;
        if (!broadcast) next();
        else if (/\.mjpg$/i.test(path) && method === "GET") broadcast.addViewer(response);
        else broadcast.addAsker(response);
      },
    );
  }
}
