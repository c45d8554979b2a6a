import { mkdir, open, rename, rm } from "node:fs/promises";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "./errors";

const PAUSES_MS = [10, 30, 100, 300, 600];

/** How Windows refuses a file that another program has open, such as a virus scanner or a backup. */
export const isLocked = (thrown: unknown): boolean => ["EPERM", "EBUSY"].includes(codeOf(thrown) ?? "");

/** Tries for about a second, for as long as the file is locked. */
export async function despiteLock<T>(work: () => Promise<T>): Promise<T> {
  for (const pause of PAUSES_MS) {
    try {
      return await work();
    } catch (thrown) {
      if (!isLocked(thrown)) throw thrown;
      await sleep(pause);
    }
  }
  return work();
}

/** Gives a file new content. After a crash or on a full disk, it holds either all of that or what it held before. */
export async function replaceFile(path: string, content: string): Promise<void> {
  const draft = `${path}.new`;
  await mkdir(dirname(path), { recursive: true });
  try {
    const file = await despiteLock(() => open(draft, "w"));
    try {
      await file.writeFile(content);
      // Otherwise a power cut could keep the new name and lose the new bytes.
      await file.sync();
    } finally {
      await file.close();
    }
    await despiteLock(() => rename(draft, path));
  } catch (thrown) {
    await rm(draft, { force: true }).catch(() => {});
    throw thrown;
  }
}
