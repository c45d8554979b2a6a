import { realpath, stat } from "node:fs/promises";
import type { SerialPort } from "serialport";
import { type AvrcamError, reasonOf } from "../../base/errors";
import { pause } from "../../base/keep-trying";
import { exclusive } from "./exclusive";
import { type Connector, type Link, type LinkEvents, notConnected } from "./link";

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

/** Loaded on first use: its native part fails on some Raspberry Pi images, and other cameras must still work there. */
export async function loadSerialPort(): Promise<typeof SerialPort> {
  try {
    return (await import("serialport")).SerialPort;
  } catch (thrown) {
    throw notConnected(
      `The serialport library did not load (${reasonOf(thrown)}). ` +
        'Run "npm rebuild @serialport/bindings-cpp --build-from-source" in Node-RED\'s user folder and restart, ' +
        "or reach the camera over TCP.",
    );
  }
}

export function explainOpenFailure(path: string, thrown: unknown): AvrcamError {
  // The text quotes the path, which may itself contain a word such as "lock".
  const reason = reasonOf(thrown);
  const known = OPEN_FAILURES.find(([pattern]) => pattern.test(reason.replaceAll(path, "")));
  const explanation = known?.[1] ?? `did not open (${reason}). Check that the path names a serial port.`;
  return notConnected(`The serial port ${path} ${explanation}`);
}

/** Tells one device from the next at the same path. Undefined if there is none, or no file to look at (COM3). */
async function identityOf(path: string): Promise<string | undefined> {
  const file = await stat(path).catch(() => undefined);
  return file && `${file.rdev}:${file.ino}`;
}

function serialLink(port: SerialPort, identity: string | undefined, events: LinkEvents): Link {
  let isOver = false;
  const lose = (): void => {
    if (isOver) return;
    isOver = true;
    events.onLost(notConnected(`The serial port ${port.path} is gone. Check the cable; it reconnects by itself.`));
  };
  port.on("data", (bytes: Buffer) => isOver || events.onData(bytes));
  port.on("close", lose);
  port.on("error", lose);
  // A port can vanish with no event at all, and serialport then spins a core until it is closed.
  const checkPresence = (): void => void identityOf(port.path).then((current) => current === identity || lose());
  const presenceCheck = identity === undefined ? undefined : setInterval(checkPresence, PRESENCE_CHECK_MS);
  return {
    get backlog(): number {
      return port.writableLength;
    },
    // A write to a closed port would wait forever.
    write: (bytes) => (port.isOpen ? void port.write(bytes) : lose()),
    close: async () => {
      isOver = true;
      clearInterval(presenceCheck);
      if (!port.isOpen) return;
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, LONGEST_CLOSE_MS);
        port.close(() => {
          clearTimeout(timer);
          resolve();
        });
      });
    },
  };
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
  return serialLink(port, identity ?? (await identityOf(path)), events);
}

export function serialConnector(path: string, baudRate: number, owner: string): Connector {
  const connector: Connector = { address: path, open: (events, signal) => openSerial(path, baudRate, events, signal) };
  return exclusive(connector, owner, () => realpath(path).catch(() => path));
}
