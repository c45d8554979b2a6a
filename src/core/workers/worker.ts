// A worker thread. Its jobs run side by side in slices, so that a long one does not hold up other cameras.
import { parentPort } from "node:worker_threads";
import { AvrcamError, asError } from "../../base/errors";
import { type Answer, jobs, movingIn, type Order } from "./protocol";

async function carryOut({ id, file, name, input }: Order): Promise<void> {
  try {
    if (!jobs.has(name)) require(`./${file}`);
    const output = await jobs.get(name)!(input as never);
    parentPort!.postMessage({ id, output } satisfies Answer, movingIn(output));
  } catch (thrown) {
    const code = thrown instanceof AvrcamError ? thrown.code : undefined;
    parentPort!.postMessage({ id, message: asError(thrown).message, code } satisfies Answer);
  }
}

parentPort!.on("message", carryOut);
