import { silence, withDeadline } from "../../base/deadline";
import { AvrcamError } from "../../base/errors";
import { MjpegSplitter } from "../../vision/formats/mjpeg-splitter";
import { RawSplitter } from "../../vision/formats/raw-splitter";
import type { YuvFrame } from "../../vision/formats/yuv";
import type { Picture } from "../../vision/pixels/picture";
import { type Program, type Run, runProgram } from "./program";

/** A program that writes pictures, and how to tell a user of its failures. */
export interface Capture extends Pick<Run, "args" | "input" | "onLog"> {
  program: Program;
  /** Names the camera or the file, to start a sentence with. */
  subject: string;
  /** Each finishes that sentence where the program's words match. */
  failures: readonly (readonly [RegExp, string])[];
}

export interface Recipient {
  /** An error stands for a damaged picture. */
  deliver(picture: Picture | YuvFrame | Buffer | AvrcamError, notes?: { colorWarning: string }): unknown;
  /** How long it waits for a picture, and for a further one if that differs. */
  timeout: number;
  laterTimeout?: number;
  signal: AbortSignal;
}

/** The program ended. `said` is for telling failures apart, and never for showing: it can hold a password. */
export class CaptureFailure extends AvrcamError {
  readonly #said: string;

  constructor(message: string, said: string) {
    super("NOT_CONNECTED", message);
    this.#said = said;
  }

  says(pattern: RegExp): boolean {
    return pattern.test(this.#said);
  }
}

function explain({ subject, failures }: Capture, said: string): CaptureFailure {
  // An address can hold a password, or a word that we look for.
  const words = said.replace(/\w+:\/\/\S+/g, "the address");
  const lastLine = words
    .trim()
    .split("\n")
    .at(-1)
    ?.replace(/^\[.*?\] */, "")
    .slice(0, 120);
  const fallback = `stopped sending pictures${lastLine ? ` (${lastLine})` : ""}. It is tried again by itself.`;
  return new CaptureFailure(`${subject} ${failures.find(([pattern]) => pattern.test(words))?.[1] ?? fallback}`, words);
}

/** Delivers a program's JPEG or raw pictures. Resolves if it ends well after some, and rejects with the cause if not. */
export function capture(what: Capture, recipient: Recipient): Promise<void> {
  const { deliver, timeout, laterTimeout, signal: owner } = recipient;
  return withDeadline(timeout, owner, async ({ signal, feed, hasExpired }) => {
    let splitter: RawSplitter | MjpegSplitter | undefined;
    let hasDelivered = false;
    const onOutput = (chunk: Buffer): void => {
      splitter ??= /[PY]/.test(chunk.toString("latin1", 0, 1)) ? new RawSplitter() : new MjpegSplitter();
      for (const picture of splitter.push(chunk)) {
        hasDelivered = true;
        feed(laterTimeout);
        deliver(picture);
      }
    };
    const { isSuccess, text } = await runProgram(what.program, { ...what, onOutput, signal, owner });
    if (hasExpired()) throw silence(what.subject, timeout);
    if (!isSuccess || !hasDelivered) throw explain(what, text);
  });
}
