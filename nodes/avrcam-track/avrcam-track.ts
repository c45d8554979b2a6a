import type { NodeAPI } from "node-red";
import { invalid } from "../../src/base/errors";
import { isFields, quote, readBoolean } from "../../src/base/validate";
import type { Frame, FrameContext } from "../../src/core/camera/frame";
import { changeTrackSettings, readTrackSettings } from "../../src/core/tracking/settings";
import { Tracker } from "../../src/core/tracking/tracker";
import { type Behavior, type Message, type NodeSetup, registerCameraNode } from "../common/camera-node";

function readSwitch(payload: unknown): boolean {
  const word = typeof payload === "string" ? payload.trim().toLowerCase() : payload;
  if (word === true || word === "true" || word === "start") return true;
  if (word === false || word === "false" || word === "stop") return false;
  throw invalid(
    `The payload is ${quote(payload)}. Send true or "start", false or "stop", or an object of new settings.`,
  );
}

function create({ node, config, camera, optics, definition, status }: NodeSetup): Behavior {
  const autostart = readBoolean(definition.autostart, "autostart", true);
  let release: (() => void) | undefined;
  // The rest of the last message goes out with every frame and event.
  let passedOn: Message = {};
  const tracker: Tracker = new Tracker(readTrackSettings(definition), optics, {
    onFrame: (frame) => {
      const payload = tracker.settings.output === "target" ? (frame.objects[0] ?? null) : frame;
      node.send([{ ...passedOn, payload }, null]);
    },
    onEvent: (event) => node.send([null, { ...passedOn, payload: event }]),
  });
  const onFrame = (frame: Frame, context: FrameContext): void => tracker.push(frame, context);

  function setRunning(isWanted: boolean): void {
    status.show(isWanted ? undefined : { key: "stopped" });
    if (isWanted && !release) {
      release = camera.on("frame", onFrame).holdTracking();
    } else if (!isWanted && release) {
      camera.off("frame", onFrame);
      release();
      release = undefined;
      tracker.clearView();
    }
  }

  config.users[node.id] = node;
  setRunning(autostart);
  return {
    async onInput({ payload, _msgid, ...rest }): Promise<void> {
      if (isFields(payload)) tracker.settings = changeTrackSettings(tracker.settings, payload);
      else setRunning(readSwitch(payload));
      passedOn = rest;
    },
    onClose(): void {
      delete config.users[node.id];
      setRunning(false);
      tracker.close();
    },
  };
}

export = function register(RED: NodeAPI): void {
  registerCameraNode(RED, "avrcam-track", create, { worksUnprompted: true });
};
