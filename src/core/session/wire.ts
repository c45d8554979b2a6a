import { Alarm } from "../../base/alarm";
import type { Traffic } from "../camera/camera";
import type { Connector, Link } from "../link/link";
import { encodeLine } from "../protocol/commands";
import type { Message } from "../protocol/messages";
import { Parser } from "../protocol/parser";
import { DumpGuard } from "./dump-guard";
import { PROBE_TIMEOUT_MS } from "./timing";

/** Picks the awaited result out of the messages, or returns undefined to go on waiting. */
export type Picker<T> = (message: Message) => T | undefined;

/** A moment on the `performance.now()` clock. It is asked again after every chunk, so it may move. */
type Deadline = () => number;

interface Waiter {
  hear(message: Message): void;
  deadline: Deadline;
  expire(): void;
  fail(error: Error): void;
}

export function within(ms: number): Deadline {
  const at = performance.now() + ms;
  return () => at;
}

export const nothing: Picker<never> = () => undefined;

const anyReply: Picker<true> = ({ type }) => type === "ack" || type === "nck" || undefined;

/** One open link, as messages that can be awaited. One wait is pending at a time. */
export class Wire {
  readonly parser = new Parser();
  readonly dumpGuard = new DumpGuard();
  /** When the last well-formed message came. */
  lastHeardAt = performance.now();
  /** The longest time between two such messages, since this was last set to 0. */
  longestSilenceMs = 0;

  private link: Link | undefined;
  private waiter: Waiter | undefined;
  private loss: Error | undefined;
  private interruption: Error | undefined;
  private repliesDue = 0;
  private readonly alarm = new Alarm(() => this.waiter?.expire());

  constructor(private readonly observe: (traffic: Traffic) => void) {}

  async open(connector: Connector, signal: AbortSignal): Promise<void> {
    const onLost = (cause: Error): void => {
      this.loss = cause;
      this.waiter?.fail(cause);
    };
    this.link = await connector.open({ onData: (bytes) => this.receive(bytes), onLost }, signal);
    this.lastHeardAt = performance.now();
  }

  /** Resolves with undefined at the deadline, and rejects if the link is lost or the wire is interrupted. */
  waitFor<T>(pick: Picker<T>, deadline: Deadline): Promise<T | undefined> {
    const failure = this.interruption ?? this.loss;
    if (failure) return Promise.reject(failure);
    return new Promise((resolve, reject) => {
      const settle = (outcome: () => void): void => {
        this.waiter = undefined;
        this.alarm.clear();
        outcome();
      };
      this.waiter = {
        deadline,
        hear: (message) => {
          const result = pick(message);
          if (result !== undefined) settle(() => resolve(result));
        },
        expire: () => settle(() => resolve(undefined)),
        fail: (error) => settle(() => reject(error)),
      };
      this.checkDeadline();
    });
  }

  /** Sends a command, and waits as `waitFor` does. */
  exchange<T>(text: string, pick: Picker<T>, deadline: Deadline): Promise<T | undefined> {
    const result = this.waitFor(pick, deadline);
    if (!this.interruption && !this.loss) {
      const bytes = encodeLine(text);
      this.repliesDue++;
      this.observe({ type: "command", text, bytes });
      this.link?.write(bytes);
    }
    return result;
  }

  async outwaitDump(): Promise<void> {
    await this.waitFor(nothing, () => this.dumpGuard.clearAt);
  }

  /** Waits up to `ms` for the commands that have had no reply yet, and then counts them as lost. */
  async outwaitReplies(ms: number): Promise<void> {
    const deadline = within(ms);
    await this.waitFor(nothing, () => (this.repliesDue > 0 ? deadline() : 0));
    this.repliesDue = 0;
  }

  /** Call it when something other than the camera has moved the pending wait's deadline. */
  checkDeadline(): void {
    if (!this.waiter) return;
    const remaining = this.waiter.deadline() - performance.now();
    if (remaining <= 0) this.waiter.expire();
    else if (Number.isFinite(remaining)) this.alarm.set(remaining);
  }

  /** Fails the pending wait and every later one. */
  interrupt(cause: Error): void {
    this.interruption = cause;
    this.waiter?.fail(cause);
  }

  /** Frees the link, after one last command if it can be sent safely. */
  async close(lastCommand?: string): Promise<void> {
    this.interruption = undefined;
    try {
      if (lastCommand && this.dumpGuard.isClear) {
        await this.outwaitReplies(PROBE_TIMEOUT_MS);
        await this.exchange(lastCommand, anyReply, within(PROBE_TIMEOUT_MS));
      }
    } catch {
      // The link was lost meanwhile, so the command cannot be sent.
    }
    await this.link?.close();
  }

  private receive(bytes: Uint8Array): void {
    const now = performance.now();
    for (const message of this.parser.push(bytes)) {
      if (message.type !== "garbage") {
        this.longestSilenceMs = Math.max(this.longestSilenceMs, now - this.lastHeardAt);
        this.lastHeardAt = now;
      }
      if (anyReply(message) && this.repliesDue > 0) this.repliesDue--;
      this.dumpGuard.hear(message);
      this.observe(message);
      this.waiter?.hear(message);
    }
    this.checkDeadline();
  }
}
