import type { NodeAPI } from "node-red";
import type { Size } from "../../src/base/geometry";
import { type Fields, fromBytes, fromJsonText, isFields } from "../../src/base/validate";
import type { Line } from "../../src/core/lines/line";
import { LineFollower } from "../../src/core/lines/line-follower";
import { checkSettingsFor, goesByBoxes, searchLine } from "../../src/core/lines/line-search";
import { changeLineSettings, readLineSettings, readTurn } from "../../src/core/lines/settings";
import { SENSOR } from "../../src/core/protocol/messages";
import { Pacer } from "../../src/core/tracking/pacer";
import { renamed } from "../../src/vision/color/names";
import type { FoundLine } from "../../src/vision/lines/find-lines";
import { type Behavior, type BrokenNode, type NodeSetup, registerCameraNode } from "../common/camera-node";
import { ColorCheck } from "../common/color-check";
import { copierOf } from "../common/copy-message";
import { deploysOf } from "../common/deploys";
import { follow } from "../common/follower";
import { readRunSwitch } from "../common/run-switch";

const payloadOf = (frame: number, { width, height }: Size, line: Line | null): Fields => ({
  frame,
  time: Date.now(),
  width,
  height,
  line,
});

function create(setup: NodeSetup): Behavior {
  const { RED, node, camera, optics, lineFollowers, definition, status } = setup;
  const follower = new LineFollower(checkSettingsFor(camera, readLineSettings(definition)), optics.toFloor);
  const [deploys, colorCheck, pacer] = [deploysOf(RED), new ColorCheck(node, camera), new Pacer()];
  const output = follow(setup, (renames) => {
    follower.settings.color = renamed([follower.settings.color], renames)[0]!;
  });
  let size: Size = SENSOR;
  let passedOn = copierOf(RED, {});
  // A null that is sent during a deploy may reach nobody, and the motors would keep their last command.
  let owesNull = true;

  function send(line: Line | null): void {
    owesNull = deploys.isUnderWay && !line;
    output.send({ ...passedOn(), payload: payloadOf(camera.status().frames, size, structuredClone(line)) }, 0);
  }

  function showNews(): void {
    const line = follower.shown?.line;
    if (!stopSearching) status.show({ key: "stopped" });
    else if (line) status.show({ key: line.junction ? "atJunction" : "onLine" });
    else
      status.show({
        key: !goesByBoxes(camera) || colorCheck.passes([follower.settings.color]) ? "noLine" : "unknownColor",
      });
  }

  function onResult(found: FoundLine | undefined, seenSize: Size | undefined, seenAt: number): void {
    size = seenSize ?? size;
    const events = follower.see(found, size);
    pacer.offer(found ? 1 : 0, seenAt, follower.settings.maxRate, () => send(follower.shown?.line ?? null));
    for (const payload of events) output.send({ ...passedOn(), payload }, 1);
    showNews();
  }

  function setRunning(isWanted: boolean): void {
    if (!isWanted) stopSearching?.();
    stopSearching = isWanted ? (stopSearching ?? searchLine(camera, follower, onResult)) : undefined;
  }

  /** The result of the command teachTape can be wired straight in. */
  function change({ command: _command, ms: _ms, ...changes }: Fields): void {
    const nextTurn = changes.nextTurn ? readTurn(changes.nextTurn, "nextTurn") : undefined;
    follower.settings = checkSettingsFor(camera, changeLineSettings(follower.settings, changes));
    if ("nextTurn" in changes) follower.turnNext(nextTurn);
  }

  let stopSearching: (() => void) | undefined;
  const stopFollowingDeploys = deploys.afterEach(() => {
    if (owesNull) send(null);
    showNews();
  });
  lineFollowers.add(follower);
  setRunning(true);
  return {
    async onInput({ payload: given, _msgid, ...rest }): Promise<void> {
      const payload = fromBytes(fromJsonText(given, "The payload"));
      if (isFields(payload)) change(payload);
      else setRunning(readRunSwitch(payload));
      passedOn = copierOf(RED, rest);
      showNews();
    },
    onClose(): void {
      stopFollowingDeploys();
      setRunning(false);
      lineFollowers.delete(follower);
      output.leave();
    },
  };
}

/** A node that cannot start sees no line, and must say so: the one before it may have left a robot driving. */
function onBroken({ RED, node }: BrokenNode): () => void {
  return deploysOf(RED).afterNext(() => node.send([{ payload: payloadOf(0, SENSOR, null) }, null]));
}

export = function register(RED: NodeAPI): void {
  registerCameraNode(RED, "avrcam-line", create, { worksUnprompted: true, onBroken });
};
