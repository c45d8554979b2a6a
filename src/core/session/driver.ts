import { AvrcamError, codeOf } from "../../base/errors";
import type { Mosaic } from "../../vision/pixels/bayer";
import type { TrackingMode } from "../camera/camera";
import type { ColorMap } from "../protocol/color-map";
import { Command, colorMapCommand, hasArguments, opcodeOf, registerCommands } from "../protocol/commands";
import { DumpAssembler } from "../protocol/dump";
import { DUMP_LINE_COUNT } from "../protocol/messages";
import type { RegisterWrite } from "../protocol/registers";
import type { SessionEvent } from "./states";
import { COMMAND_TIMEOUT_MS, type Patience, PROBE_TIMEOUT_MS } from "./timing";
import { type Picker, type Wire, within } from "./wire";

const TRIES = 3;
const DUMP_TRIES = 2;
// Longer than the firmware takes over a reply that is next in line.
const NEXT_REPLY_MS = 400;

export interface DriverEvents {
  onEvent(event: SessionEvent): void;
  onRetry(): void;
}

const reply: Picker<"ack" | "nck"> = ({ type }) => (type === "ack" || type === "nck" ? type : undefined);

function timedOut(command: string): AvrcamError {
  return new AvrcamError(
    "TIMEOUT",
    `The camera did not answer ${opcodeOf(command)}. Check its power, the cable and the baud rate.`,
  );
}

function refused(command: string): AvrcamError {
  return new AvrcamError(
    "NCK",
    `The camera answered NCK to ${opcodeOf(command)} ${TRIES} times. Check the command, and look for noise on the cable or a weak battery.`,
  );
}

/** The firmware's operations, each done in the way that avoids its hazards. The caller runs one at a time. */
export class Driver {
  /** Nothing can be read back, so "unknown" stands until a command or a packet tells. */
  tracking: "on" | "off" | "unknown" = "unknown";
  /** It calls itself NXT, or has stopped tracking without a word, as only those do. */
  isNxtCam = false;

  constructor(
    private readonly wire: Wire,
    private readonly patience: Patience,
    private readonly events: DriverEvents,
  ) {}

  /** Sends a command until it gets ACK. */
  async send(command: string, timeoutMs = COMMAND_TIMEOUT_MS): Promise<void> {
    // While it tracks, the firmware loses bytes of a long command and may still answer ACK, and it leaves one of
    // 9 bytes, such as "CR 18 44", unanswered.
    if (hasArguments(command)) await this.stopTracking();
    await this.untilAccepted(command, () => this.wire.exchange(command, reply, within(timeoutMs)));
  }

  /** Clears half a command, and tells whether anything answers a ping. */
  async knock(): Promise<boolean> {
    await this.knockWith(Command.discardInput, NEXT_REPLY_MS);
    return this.knockWith(Command.ping, PROBE_TIMEOUT_MS);
  }

  /** It also flushes late replies: they come in order, so none is left once the version line has come. */
  async version(): Promise<string> {
    const { text } = await this.untilAccepted(Command.getVersion, async () => {
      let deadline = within(COMMAND_TIMEOUT_MS);
      let outcome: "nck" | undefined;
      const versionLine: Picker<{ text: string }> = (message) => {
        // An NCK is ours only if nothing follows it.
        if (reply(message) && (outcome || message.type === "nck")) {
          outcome = "nck";
          deadline = within(NEXT_REPLY_MS);
        }
        return message.type === "version" ? message : undefined;
      };
      return (await this.wire.exchange(Command.getVersion, versionLine, () => deadline())) ?? outcome;
    });
    this.isNxtCam ||= text.startsWith("NXT");
    return text;
  }

  async startTracking(): Promise<void> {
    // Both come first: a packet can share its chunk with the ACK, and a lost ACK does not mean a lost command.
    this.tracking = "on";
    this.events.onEvent("trackingStarted");
    await this.send(Command.enableTracking);
  }

  async stopTracking(): Promise<void> {
    if (this.tracking === "off") return;
    let silences = 0;
    await this.untilAccepted(Command.disableTracking, async () => {
      const outcome = await this.wire.exchange(Command.disableTracking, reply, within(NEXT_REPLY_MS));
      if (outcome) return outcome;
      // The NXTCam may stop without a word, but on an AVRcam silence means that DT was lost. Some NXTCams call
      // themselves AVR, and are known by staying silent every time.
      this.tracking = "unknown";
      await this.version();
      const hasSentPackets = this.tracking !== "unknown";
      if (hasSentPackets) return "nck";
      if (++silences === TRIES) this.isNxtCam = true;
      return this.isNxtCam ? "ack" : "nck";
    });
    this.tracking = "off";
    this.events.onEvent("trackingStopped");
  }

  async writeColorMap(map: ColorMap): Promise<void> {
    await this.send(colorMapCommand(map));
  }

  async writeRegisters(writes: readonly RegisterWrite[]): Promise<void> {
    for (const command of registerCommands(writes)) await this.send(command);
  }

  async setTrackingMode(mode: TrackingMode): Promise<void> {
    await this.stopTracking();
    await this.send(mode === "lines" ? Command.trackLines : Command.trackObjects).catch((thrown: unknown) => {
      if (codeOf(thrown) !== "NCK") throw thrown;
      throw new AvrcamError(
        "UNSUPPORTED",
        "This camera refuses TO and TL, which only an NXTCam knows. An AVRcam always tracks objects.",
      );
    });
    this.wire.parser.expectsLines = mode === "lines";
  }

  async dump(onProgress: (fraction: number) => void): Promise<Mosaic> {
    await this.stopTracking();
    this.events.onEvent("dumpStarted");
    try {
      for (let attempt = 1; ; attempt++) {
        const dump = await this.untilAccepted(Command.dumpFrame, () => this.receiveDump(onProgress));
        if (dump.isComplete) return dump.mosaic;
        if (attempt === DUMP_TRIES) {
          throw new AvrcamError(
            "BAD_PICTURE",
            `The snapshot came damaged twice: ${DUMP_LINE_COUNT - dump.linesPlaced} of its ${DUMP_LINE_COUNT} lines are missing. ` +
              "Check the cable, the battery and the baud rate.",
          );
        }
        this.events.onRetry();
      }
    } finally {
      this.events.onEvent("dumpEnded");
    }
  }

  private async knockWith(command: string, timeoutMs: number): Promise<boolean> {
    await this.wire.outwaitDump();
    if (!(await this.wire.exchange(command, reply, within(timeoutMs)))) return false;
    // That may have been a late reply to an earlier command, with this one's still to come.
    await this.wire.outwaitReplies(NEXT_REPLY_MS);
    return true;
  }

  private async receiveDump(onProgress: (fraction: number) => void): Promise<DumpAssembler | "nck" | undefined> {
    const { dumpGuard } = this.wire;
    const dump = new DumpAssembler();
    const replyDeadline = within(COMMAND_TIMEOUT_MS);
    let hasBegun = false;
    const collect: Picker<"nck" | "complete"> = (message) => {
      if (message.type === "nck" && !hasBegun) return "nck";
      // A line proves that the command arrived, even if its ACK was lost.
      hasBegun ||= message.type === "ack" || message.type === "line";
      if (message.type !== "line") return undefined;
      dump.add(message);
      onProgress(dump.linesPlaced / DUMP_LINE_COUNT);
      return dump.isComplete ? "complete" : undefined;
    };
    onProgress(0);
    dumpGuard.expectDump();
    const outcome = await this.wire.exchange(Command.dumpFrame, collect, () =>
      hasBegun ? dumpGuard.clearAt : replyDeadline(),
    );
    if (outcome) dumpGuard.endDump(this.patience.afterDumpMs);
    if (outcome === "nck") return outcome;
    return hasBegun ? dump : undefined;
  }

  /** NCK means "send it again". `attempt` gives undefined for no answer. */
  private async untilAccepted<T>(command: string, attempt: () => Promise<T | "nck" | undefined>): Promise<T> {
    for (let tries = 1; ; tries++) {
      await this.wire.outwaitDump();
      const outcome = await attempt();
      if (outcome === undefined) throw timedOut(command);
      if (outcome !== "nck") return outcome;
      if (tries === TRIES) throw refused(command);
      this.events.onRetry();
    }
  }
}
