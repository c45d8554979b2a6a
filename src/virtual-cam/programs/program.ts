import { type ChildProcessWithoutNullStreams as Child, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { withDeadline } from "../../base/deadline";
import { AvrcamError, asError, codeOf, reasonOf } from "../../base/errors";
import { guard } from "./guardian";

export interface Program {
  /** What it may be called, the likeliest first. */
  names(): string[];
  /** The command that installs it, by platform; "linux" also stands for all others. */
  install: Partial<Record<NodeJS.Platform, string>> & { linux: string };
  advice?: string;
}

export const FFMPEG: Program = {
  names: () => [process.env.AVRCAM_FFMPEG || "ffmpeg"],
  install: { linux: "sudo apt install ffmpeg", darwin: "brew install ffmpeg", win32: "winget install Gyan.FFmpeg" },
  advice: "Or set AVRCAM_FFMPEG to its path.",
};
export const RPICAM: Program = {
  names: () => ["rpicam-vid", "libcamera-vid"],
  install: { linux: "sudo apt install rpicam-apps" },
};
export const V4L2_CTL: Program = { names: () => ["v4l2-ctl"], install: { linux: "sudo apt install v4l-utils" } };

export interface Run {
  args: readonly string[];
  /** For what must stay out of the process list. */
  input?: string;
  /** Without it, the output counts as text. If it throws, the program is ended with that cause. */
  onOutput?(chunk: Buffer): void;
  /** Gets each line of its log, and gives what to keep of it. It may throw likewise. */
  onLog?(line: string): string | undefined;
  /** Ends this run. */
  signal: AbortSignal;
  /** Aborts when no further run will follow. The default is `signal`. */
  owner?: AbortSignal;
}

export interface Exit {
  isSuccess: boolean;
  /** The last 64 kB of what it said. */
  text: string;
}

const MOST_TEXT = 64 * 1024;
const ASK_MS = 8000;

function installCommandOf({ install }: Program): string {
  const command = install[process.platform] ?? install.linux;
  // Node-RED's Docker image is Alpine.
  return existsSync("/etc/alpine-release") ? command.replace("sudo apt install", "apk add") : command;
}

async function start(program: Program, args: readonly string[], owner: AbortSignal): Promise<Child> {
  const names = program.names();
  for (const name of names) {
    const child = spawn(name, args, { windowsHide: true });
    guard(child, owner);
    const failure = await once(child, "spawn").then(() => undefined, asError);
    if (!failure) return child.on("error", () => {});
    if (codeOf(failure) !== "ENOENT") {
      throw new AvrcamError(
        "NOT_CONNECTED",
        `The program ${name} cannot be started (${reasonOf(failure)}). Check its path and permissions.`,
      );
    }
  }
  const advice = `The program ${names[0]} is not installed. Install it with "${installCommandOf(program)}".`;
  throw new AvrcamError("UNSUPPORTED", [advice, program.advice].join(" ").trim());
}

/** Runs a program, with no shell. It settles only once the program is gone, so that its camera is free again. */
export async function runProgram(program: Program, run: Run): Promise<Exit> {
  const { args, input, onOutput, onLog, signal, owner = signal } = run;
  signal.throwIfAborted();
  const child = await start(program, args, owner);
  let text = "";
  let failure: unknown;
  // None of these programs writes a file, and one that hangs in a camera's driver hears no gentler signal.
  const kill = (): void => {
    child.kill("SIGKILL");
    child.stdout.destroy();
    child.stderr.destroy();
  };
  const note = (chunk: Buffer | string): void => {
    text = (text + chunk.toString()).slice(-MOST_TEXT);
  };
  child.stdin.on("error", () => {}).end(input);
  let openLine = "";
  const hear = (chunk: Buffer | string): void => {
    const lines = (openLine + chunk.toString()).split(/\r?\n/);
    openLine = lines.pop()!.slice(-MOST_TEXT);
    for (const kept of lines.map((line) => onLog?.(line))) if (kept) note(`${kept}\n`);
  };
  const pass = (chunk: Buffer, listener: (chunk: Buffer) => void): void => {
    try {
      listener(chunk);
    } catch (thrown) {
      failure ??= thrown;
      kill();
    }
  };
  child.stderr.on("data", (chunk: Buffer) => pass(chunk, onLog ? hear : note));
  child.stdout.on("data", (chunk: Buffer) => pass(chunk, onOutput ?? note));
  signal.addEventListener("abort", kill);
  if (signal.aborted) kill();
  const code = await new Promise((resolve) => child.once("close", resolve));
  signal.removeEventListener("abort", kill);
  hear("\n");
  if (failure) throw failure;
  return { isSuccess: code === 0, text };
}

/** Runs a program that answers at once, such as with a list. One that hangs is ended, and gives what it had said. */
export async function ask(program: Program, args: readonly string[], owner?: AbortSignal): Promise<Exit> {
  return withDeadline(ASK_MS, owner, ({ signal }) => runProgram(program, { args, signal, owner }));
}
