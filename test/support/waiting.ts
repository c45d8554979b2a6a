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
