import { withoutPasswords } from "./secrets";

export type ErrorCode =
  | "INVALID_ARGUMENT"
  | "NOT_CONNECTED"
  | "NCK"
  | "TIMEOUT"
  | "QUEUE_FULL"
  | "UNSUPPORTED"
  | "BAD_PICTURE"
  | "BAD_FILE"
  | "TOO_LARGE";

/** A failure whose message names the cause and the cure, and whose code a flow can switch on. */
export class AvrcamError extends Error {
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string) {
    super(withoutPasswords(message));
    this.name = "AvrcamError";
    this.code = code;
  }
}

export function invalid(message: string): AvrcamError {
  return new AvrcamError("INVALID_ARGUMENT", message);
}

export function badFile(message: string): AvrcamError {
  return new AvrcamError("BAD_FILE", message);
}

export function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}

/** The `code` of one of our errors or of a system error. */
export function codeOf(thrown: unknown): string | undefined {
  return thrown instanceof Error && "code" in thrown && typeof thrown.code === "string" ? thrown.code : undefined;
}

/** The gist of a library's error, short enough to quote in one of ours. */
export function reasonOf(thrown: unknown): string {
  const [firstLine = ""] = asError(thrown).message.trim().split("\n");
  return firstLine.replace(/^Error:? /, "").replace(/\.$/, "") || (codeOf(thrown) ?? "no reason given");
}
