import { neighborsOf } from "../analysis/depth-map";
import type { TapeMap } from "./tape-map";

/** The ways from one cell to all others of its patch. They keep to the tape's middle, and so form a tree along it. */
export interface Ways {
  /** Each after the one before it on its way. */
  cells: number[];
  before: Int32Array;
}

/** A binary heap of cells, with the cheapest on top. */
class Frontier {
  private readonly cells: number[] = [];
  private readonly costs: number[] = [];

  add(cell: number, cost: number): void {
    const { cells, costs } = this;
    let at = cells.length;
    for (let parent = (at - 1) >> 1; at > 0 && costs[parent]! > cost; at = parent, parent = (at - 1) >> 1) {
      cells[at] = cells[parent]!;
      costs[at] = costs[parent]!;
    }
    cells[at] = cell;
    costs[at] = cost;
  }

  take(): number | undefined {
    const { cells, costs } = this;
    const top = cells[0];
    const cell = cells.pop()!;
    const cost = costs.pop()!;
    if (cells.length === 0) return top;
    let at = 0;
    for (let child = 1; child < cells.length; at = child, child = 2 * at + 1) {
      if (child + 1 < cells.length && costs[child + 1]! < costs[child]!) child++;
      if (costs[child]! >= cost) break;
      cells[at] = cells[child]!;
      costs[at] = costs[child]!;
    }
    cells[at] = cell;
    costs[at] = cost;
    return top;
  }
}

/** By Dijkstra's search, where a step costs less the deeper in the tape it is. */
export function middleWaysFrom({ depths, columns }: TapeMap, start: number): Ways {
  const steps = neighborsOf(columns);
  const costs = new Float32Array(depths.length).fill(Infinity);
  const [before, isDone] = [new Int32Array(depths.length), new Uint8Array(depths.length)];
  const [cells, frontier] = [[] as number[], new Frontier()];
  costs[start] = 0;
  for (let cell: number | undefined = start; cell !== undefined; cell = frontier.take()) {
    if (isDone[cell]) continue;
    isDone[cell] = 1;
    cells.push(cell);
    for (let way = 0; way < steps.length; way++) {
      const next: number = cell + steps[way]!;
      const depth = depths[next]!;
      if (depth === 0 || isDone[next]) continue;
      const cost = costs[cell]! + (way < 4 ? 1 : Math.SQRT2) / (depth * depth * depth);
      if (cost >= costs[next]!) continue;
      costs[next] = cost;
      before[next] = cell;
      frontier.add(next, cost);
    }
  }
  return { cells, before };
}
