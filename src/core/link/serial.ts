import { realpath, stat } from "node:fs/promises";
import type { SerialPort } from "serialport";
import { AvrcamError, reasonOf } from "../../base/errors";
import { pause } from "../../base/keep-trying";
import { exclusive } from "./exclusive";
import type { Connector, Link, LinkEvents } from "./link";
import { loadSerialPort } from "./load-serialport";

const PRESENCE_CHECK_MS = 500;
// A driver can hold close() for 30 s while it waits for output to drain.
const LONGEST_CLOSE_MS = 2000;
const LINGERING_LOCK_MS = 200;

const BUSY = /lock|busy|temporarily unavailable|access denied/i;
// serialport's errors have no code: only their text tells them apart.
const OPEN_FAILURES: readonly (readonly [RegExp, string])[] = [
  [/no such (file|device)|file not found|cannot find/i, "does not exist. Plug the camera in, or correct the path."],
  [BUSY, "is in use by another program. Close that program or node."],
  [
    /permission denied|not permitted/i,
    'is not permitted to this user. Add the user to the "dialout" group and log in again.',
  ],
];

export function explainOpenFailure(path: string, thrown: unknown): AvrcamError {
  // The text quotes the path, which may itself contain a word such as "lock".
  const reason = reasonOf(thrown);
  const known = OPEN_FAILURES.find(([pattern]) => pattern.test(reason.replaceAll(path, "")));
  const explanation = known?.[1] ?? `did not open (${reason}). Check that the path names a serial port.`;
  return new AvrcamError("NOT_CONNECTED", `The serial port ${path} ${explanation}`);
}

/** Tells one device from the next at the same path. Undefined if there is none, or no file to look at (COM3). */
async function identityOf(path: string): Promise<string | undefined> {
  const file = await stat(path).catch(() => undefined);
  return file && `${file.rdev}:${file.ino}`;
}

class SerialLink implements Link {
  private readonly presenceCheck: NodeJS.Timeout | undefined;
  private isOver = false;

  constructor(
    private readonly port: SerialPort,
    identity: string | undefined,
    private readonly events: LinkEvents,
  ) {
    port.on("data", (bytes: Buffer) => this.isOver || events.onData(bytes));
    port.on("close", () => this.lose());
    port.on("error", () => this.lose());
    // A port can vanish with no event at all, and serialport then spins a core until it is closed.
    if (identity === undefined) return;
    this.presenceCheck = setInterval(() => {
      void identityOf(port.path).then((current) => current === identity || this.lose());
    }, PRESENCE_CHECK_MS);
  }

  get backlog(): number {
    return this.port.writableLength;
  }

  write(bytes: Uint8Array): void {
    // A write to a closed port would wait forever.
    if (this.port.isOpen) this.port.write(bytes);
    else this.lose();
  }

  async close(): Promise<void> {
    this.isOver = true;
    clearInterval(this.presenceCheck);
    if (!this.port.isOpen) return;
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, LONGEST_CLOSE_MS);
      this.port.close(() => {
        clearTimeout(timer);
        resolve();
      });
    });
  }

  private lose(): void {
    if (this.isOver) return;
    this.isOver = true;
    this.events.onLost(
      new AvrcamError(
        "NOT_CONNECTED",
        `The serial port ${this.port.path} is gone. Check the cable; it reconnects by itself.`,
      ),
    );
  }
}

async function openSerial(path: string, baudRate: number, events: LinkEvents, signal: AbortSignal): Promise<Link> {
  const Port = await loadSerialPort();
  // A new object each time: an old one would send its unsent writes on reopening.
  const port = new Port({ path, baudRate, autoOpen: false });
  // Never removed: an error event with no listener would end all of Node-RED.
  port.on("error", () => {});
  const identity = await identityOf(path);
  const open = (): Promise<Error | null> => new Promise((resolve) => port.open(resolve));
  let failure = await open();
  if (failure && BUSY.test(failure.message)) {
    // A read that was under way when the port was closed, as by a deploy, keeps its lock a moment longer.
    await pause(LINGERING_LOCK_MS, signal);
    failure = await open();
  }
  if (failure) throw explainOpenFailure(path, failure);
  return new SerialLink(port, identity ?? (await identityOf(path)), events);
}

export function serialConnector(path: string, baudRate: number, owner: string): Connector {
  const connector: Connector = { address: path, open: (events, signal) => openSerial(path, baudRate, events, signal) };
  return exclusive(connector, owner, () => realpath(path).catch(() => path));
}
