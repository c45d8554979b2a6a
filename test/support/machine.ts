import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { eventually } from "./waiting";

export function findProgram(...names) {
  const folders = [...process.env.PATH.split(delimiter), "/usr/sbin"];
  const files = process.platform === "win32" ? names.map((name) => `${name}.exe`) : names;
  return files.flatMap((file) => folders.map((folder) => join(folder, file))).find(existsSync);
}

/** Skips a suite that reads /proc, sends signals or runs scripts as programs. */
export function needsLinux() {
  before(function () {
    if (process.platform !== "linux") this.skip();
  });
}

/** Skips the suite where a program is missing, and says so. With AVRCAM_SKIP_NOTHING set, as in CI, it fails instead. */
export function needs(...names) {
  before(function () {
    if (findProgram(...names)) return;
    if (process.env.AVRCAM_SKIP_NOTHING) throw new Error(`These tests need ${names[0]}. Install it.`);
    console.log(`    Skipped: these tests need ${names[0]}, which is not installed.`);
    this.skip();
  });
}

export const makeFolder = () => mkdtempSync(join(tmpdir(), "avrcam-"));
export const removeFolder = (folder) => rmSync(folder, { recursive: true, force: true });

/** Gives each test of the suite an empty folder. Returns a function that names a path in it. */
export function useFolder() {
  let folder;
  beforeEach(() => {
    folder = makeFolder();
  });
  afterEach(() => removeFolder(folder));
  return (...parts) => join(folder, ...parts);
}

/** Returns a function that registers what to undo after the test, last first. */
export function useCleanup() {
  const steps = [];
  afterEach(async () => {
    for (const step of steps.splice(0).reverse()) await step();
  });
  return (step) => steps.push(step);
}

export async function listen(server, port = 0) {
  await once(server.listen(port, "127.0.0.1"), "listening");
  return server.address().port;
}

let portsGiven = 0;

/** Below the ports that the system hands out, and apart from those of other test processes: nobody takes it meanwhile. */
export async function freePort() {
  const server = createServer();
  const port = await listen(server, 10_000 + 100 * (process.pid % 200) + (portsGiven++ % 100)).catch(() => undefined);
  if (!port) return freePort();
  await once(server.close(), "close");
  return port;
}

/** Starts a program, and collects what it prints. */
export function startProgram(command, args, options = {}) {
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"], ...options });
  const exited = once(child, "exit");
  const program = {
    pid: child.pid,
    output: "",
    async stop(signal = "SIGTERM") {
      child.kill(signal);
      await exited;
    },
  };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => {
      program.output += text;
    });
  }
  return program;
}

/** Two pseudo-terminals joined like a null-modem cable. */
export async function startPtyPair(one, other) {
  const socat = startProgram(
    "socat",
    [one, other].map((link) => `pty,raw,echo=0,link=${link}`),
  );
  await eventually(() => existsSync(one) && existsSync(other));
  return socat;
}
