import { mkdir, open, rename, rm } from "node:fs/promises";
import { dirname } from "node:path";

/** Gives a file new content. After a crash or on a full disk, it holds either all of that or what it held before. */
export async function replaceFile(path: string, content: string): Promise<void> {
  const draft = `${path}.new`;
  await mkdir(dirname(path), { recursive: true });
  try {
    const file = await open(draft, "w");
    try {
      await file.writeFile(content);
      // Otherwise a power cut could keep the new name and lose the new bytes.
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, path);
  } catch (thrown) {
    await rm(draft, { force: true }).catch(() => {});
    throw thrown;
  }
}
