import { open, readFile, stat } from "node:fs/promises";
import { homedir } from "node:os";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { AvrcamError, codeOf, invalid, reasonOf } from "../../base/errors";
import { pause } from "../../base/keep-trying";
import { readBoolean, readOr } from "../../base/validate";
import { formatOf } from "../../vision/formats/formats";
import { checkByteCount } from "../../vision/formats/limits";
import { captureWithFfmpeg, type Known } from "../programs/ffmpeg";
import { readSourceSetting, USUAL_TIMEOUT } from "./settings";
import type { Deliver, OpenSource } from "./source";

const LOOK_AGAIN_MS = 250;
const SHORTEST_LOOP_MS = 500;
const LONGEST_GAP_MS = 86_400_000;
const FAILURES = [
  [
    /Invalid data|moov atom|matches no streams|not on whitelist|End of file/i,
    "is neither a video nor a picture that can be read. Choose another file.",
  ],
] as const;

function explain(subject: string, thrown: unknown): Error {
  if (thrown instanceof AvrcamError) return thrown;
  const cause =
    codeOf(thrown) === "ENOENT"
      ? "does not exist. Correct its path."
      : `cannot be read (${reasonOf(thrown)}). Check the file.`;
  return new AvrcamError("BAD_FILE", `${subject} ${cause}`);
}

/** As people paste it: in the quotes that Windows adds, as a browser's address, or from their home folder. */
function pathOf(given: string): string {
  const text = given.replace(/^(["'])(.+)\1$/s, "$2");
  if (/^(https?|rtsps?):\/\//i.test(text))
    throw invalid("The file's path is a network address. Choose the network camera as the source, and enter it there.");
  if (/^file:\/\//i.test(text)) return readOr(() => fileURLToPath(text), text);
  return resolve(text.replace(/^~(?=[/\\])/, homedir));
}

async function kindOf(path: string): Promise<"picture" | "video" | "bare video"> {
  // Opening a pipe or a device could wait forever.
  if (!(await stat(path)).isFile()) throw new Error("it is not a file");
  const file = await open(path);
  // Before Node.js 20.12, a read with no length reads nothing.
  const { buffer, bytesRead } = await file.read(Buffer.alloc(32), 0, 32, 0).finally(() => file.close());
  // An empty one is a picture that is being written, and an MJPEG video starts as a JPEG does.
  const isMjpeg = /\.mjpe?g$/i.test(path);
  if (bytesRead === 0 || /\.byr$/i.test(path) || (formatOf(buffer) !== undefined && !isMjpeg)) return "picture";
  return isMjpeg || /^0000(00)?01/.test(buffer.toString("hex")) ? "bare video" : "video";
}

async function showPicture(path: string, deliver: Deliver, signal: AbortSignal): Promise<void> {
  for (let shown = ""; !signal.aborted; await pause(LOOK_AGAIN_MS, signal)) {
    const { size, mtimeMs, ino } = await stat(path);
    const version = [size, mtimeMs, ino].join();
    if (version === shown) continue;
    checkByteCount(size);
    shown = version;
    await deliver(await readFile(path), { isStanding: true });
  }
}

export const openFile: OpenSource = (fields, { limit }) => {
  const path = pathOf(readSourceSetting.file(fields.file));
  const loop = readBoolean(fields.loop, "loop", true);
  const givenTimeout = readSourceSetting.timeout(fields.timeout);
  // A recording may hold one picture for long, as one does that is made only on motion.
  const timeouts = { timeout: givenTimeout ?? USUAL_TIMEOUT, laterTimeout: givenTimeout ?? LONGEST_GAP_MS };
  const subject = `The file ${path}`;
  // With "file:" and no other protocol, neither the name nor a playlist in the file can lead anywhere else.
  const input = ["-re", "-protocol_whitelist", "file", "-i", `file:${path}`];
  return {
    async run(deliver, signal): Promise<void> {
      try {
        const kind = await kindOf(path);
        if (kind === "picture") return await showPicture(path, deliver, signal);
        // ffmpeg cannot rewind a video with no container, so it is started again for that.
        const args = loop && kind === "video" ? ["-stream_loop", "-1", ...input] : input;
        const job = { subject, failures: FAILURES, limit, isRecorded: true, args };
        const known: Known = {};
        const recipient = { deliver, ...timeouts, signal };
        do await Promise.all([captureWithFfmpeg(job, recipient, known), pause(SHORTEST_LOOP_MS, signal)]);
        while (loop && !signal.aborted);
      } catch (thrown) {
        throw explain(subject, thrown);
      }
    },
  };
};
