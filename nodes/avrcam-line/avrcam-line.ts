import type { Size } from "../../src/base/geometry";
import type { Fields } from "../../src/base/validate";
import type { Line } from "../../src/core/lines/line";
import { LineFollower } from "../../src/core/lines/line-follower";
import { checkSettingsFor, goesByBoxes, searchLine } from "../../src/core/lines/line-search";
import { changeLineSettings, readLineSettings, readTurn } from "../../src/core/lines/settings";
import { SENSOR } from "../../src/core/protocol/messages";
import { Pacer } from "../../src/core/tracking/pacer";
import { renamed } from "../../src/vision/color/names";
import type { FoundLine } from "../../src/vision/lines/find-lines";
import { cameraNode, type NodeBasics, type NodeSetup, type OnInput } from "../common/camera-node";
import { ColorCheck } from "../common/color-check";
import { onClose } from "../common/config-node";
import { copierOf } from "../common/copy-message";
import { follow } from "../common/follower";
import { readRunSwitch } from "../common/run-switch";

const payloadOf = (frame: number, { width, height }: Size, line: Line | null): Fields => ({
  frame,
  time: Date.now(),
  width,
  height,
  line,
});

function create(setup: NodeSetup): OnInput {
  const { RED, node, camera, optics, lineFollowers, definition, status, deploys } = setup;
  const follower = new LineFollower(checkSettingsFor(camera, readLineSettings(definition)), optics.toFloor);
  const colorCheck = new ColorCheck(node, camera);
  const pacer = new Pacer();
  const send = follow(setup, (renames) => {
    follower.settings.color = renamed([follower.settings.color], renames)[0]!;
  });
  let stopSearching: (() => void) | undefined;
  let size: Size = SENSOR;
  let passedOn = copierOf(RED, {});
  // A null that is sent during a deploy may reach nobody, and the motors would keep their last command.
  let owesNull = true;

  function sendLine(line: Line | null): void {
    owesNull = deploys.isUnderWay && !line;
    send({ ...passedOn(), payload: payloadOf(camera.status().frames, size, structuredClone(line)) }, 0);
  }

  function showNews(): void {
    const line = follower.shown?.line;
    if (!stopSearching) status.show({ key: "stopped" });
    else if (line) status.show({ key: line.junction ? "atJunction" : "onLine" });
    else if (goesByBoxes(camera) && !colorCheck.passes([follower.settings.color])) status.show({ key: "unknownColor" });
    else status.show({ key: "noLine" });
  }

  function onResult(found: FoundLine | undefined, seenSize: Size | undefined, seenAt: number): void {
    size = seenSize ?? size;
    const events = follower.see(found, size);
    pacer.offer(found ? 1 : 0, seenAt, follower.settings.maxRate, () => sendLine(follower.shown?.line ?? null));
    for (const payload of events) send({ ...passedOn(), payload }, 1);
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

  deploys.afterEach(() => {
    if (owesNull) sendLine(null);
    showNews();
  }, node);
  lineFollowers.add(follower);
  setRunning(true);
  onClose(node, () => {
    setRunning(false);
    lineFollowers.delete(follower);
  });
  return async ({ payload, _msgid, ...rest }) => {
    const order = readRunSwitch(payload);
    if (typeof order === "boolean") setRunning(order);
    else change(order);
    passedOn = copierOf(RED, rest);
    showNews();
  };
}

/** A node that cannot start sees no line, and must say so: the one before it may have left a robot driving. */
function onBroken({ node, deploys }: NodeBasics): void {
  deploys.afterNext(() => node.send([{ payload: payloadOf(0, SENSOR, null) }, null]), node);
}

export = cameraNode("avrcam-line", create, { worksUnprompted: true, onBroken });
