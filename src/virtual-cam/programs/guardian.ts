import { type ChildProcess, spawn } from "node:child_process";

// It reads lines of process ids. Its input ends when this process does, however that came about.
const SCRIPT = `
  let ids = "";
  process.on("SIGINT", () => {}).on("SIGTERM", () => {}).on("SIGHUP", () => {});
  require("node:readline").createInterface(process.stdin).on("line", (line) => (ids = line)).on("close", () => {
    for (const id of ids.split(" ").filter(Boolean)) try { process.kill(Number(id), "SIGKILL"); } catch {}
  });
`;

const children = new Set<ChildProcess>();
const owners = new Set<AbortSignal>();
let guardian: ChildProcess | undefined;

function startGuardian(): ChildProcess {
  const env = { ...process.env, NODE_OPTIONS: "", ELECTRON_RUN_AS_NODE: "1" };
  const started = spawn(process.execPath, ["-e", SCRIPT], { stdio: ["pipe", "ignore", "ignore"], env });
  const forget = (): void => {
    if (guardian === started) guardian = undefined;
  };
  started.on("error", forget).on("exit", forget).stdin?.on("error", forget);
  return started;
}

function update(): void {
  if (children.size > 0) guardian ??= startGuardian();
  guardian?.stdin?.write(`${[...children].map(({ pid }) => pid).join(" ")}\n`);
  if (children.size > 0 || owners.size > 0) return;
  guardian?.stdin?.end();
  guardian = undefined;
}

/**
 * Has a child killed if this process dies first. A broken pipe is not enough: a program that waits for a silent camera
 * writes nothing. One small process guards all children, and stays while an `owner` may start another.
 */
export function guard(child: ChildProcess, owner: AbortSignal): void {
  // Windows ends a process's children with it.
  if (process.platform === "win32" || child.pid === undefined) return;
  if (!owner.aborted && !owners.has(owner)) {
    owners.add(owner);
    owner.addEventListener("abort", () => owners.delete(owner) && update());
  }
  children.add(child);
  child.once("exit", () => children.delete(child) && update());
  update();
}
