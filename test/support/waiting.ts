import { setTimeout as sleep } from "node:timers/promises";

/** Polls in real time until `look` gives something truthy, and returns that. */
export async function eventually(look, limit = 25_000) {
  const deadline = Date.now() + limit;
  for (;;) {
    const found = await look();
    if (found) return found;
    if (Date.now() > deadline) throw new Error(`Not within ${limit} ms: ${look}`);
    await sleep(15);
  }
}

/** That something does not happen has no condition to wait for. A slow machine can only make this miss it. */
export async function never(look, ms = 250) {
  for (const end = Date.now() + ms; ; await sleep(15)) {
    if (await look()) throw new Error(`This happened: ${look}`);
    if (Date.now() > end) return;
  }
}
