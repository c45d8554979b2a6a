import type { NodeAPI } from "node-red";
import { fromBytes, fromJsonText, isFields, readBoolean } from "../../src/base/validate";
import type { Frame, FrameContext } from "../../src/core/camera/frame";
import { emptyFrame } from "../../src/core/tracking/lookout";
import { Reporter } from "../../src/core/tracking/reporter";
import { changeTrackSettings, readTrackSettings } from "../../src/core/tracking/settings";
import { renamed } from "../../src/vision/color/names";
import { type Behavior, type BrokenNode, type NodeSetup, registerCameraNode } from "../common/camera-node";
import { ColorCheck } from "../common/color-check";
import { copierOf } from "../common/copy-message";
import { deploysOf } from "../common/deploys";
import { follow } from "../common/follower";
import { readRunSwitch } from "../common/run-switch";

function create(setup: NodeSetup): Behavior {
  const { RED, node, camera, optics, definition, status } = setup;
  const autostart = readBoolean(definition.autostart, "autostart", true);
  const deploys = deploysOf(RED);
  const colorCheck = new ColorCheck(node, camera);
  let release: (() => void) | undefined;
  // The rest of the last message goes out with every frame and event.
  let passedOn = copierOf(RED, {});
  // An empty frame that is sent during a deploy may reach nobody, and the motors would keep their last command.
  let owesEmptyFrame = true;
  const reporter: Reporter = new Reporter(readTrackSettings(definition), optics, {
    onFrame: (frame) => {
      owesEmptyFrame = deploys.isUnderWay && frame.objects.length === 0;
      const payload = reporter.settings.output === "target" ? (frame.objects[0] ?? null) : frame;
      follower.send({ ...passedOn(), payload }, 0);
    },
    onEvent: (event) => follower.send({ ...passedOn(), payload: event }, 1),
    onCount: (count) => status.count(count),
  });
  const onFrame = (frame: Frame, context: FrameContext): void => reporter.push(frame, context);

  function showNews(): void {
    const knowsColors = colorCheck.passes(reporter.settings.colors);
    status.show(release ? (knowsColors ? undefined : { key: "unknownColor" }) : { key: "stopped" });
  }

  function setRunning(isWanted: boolean): void {
    if (isWanted && !release) {
      release = camera.on("frame", onFrame).holdTracking();
    } else if (!isWanted && release) {
      camera.off("frame", onFrame);
      release();
      release = undefined;
      reporter.clearView();
    }
  }

  const stopFollowingDeploys = deploys.afterEach(() => {
    if (owesEmptyFrame) reporter.sendEmptyFrame(camera);
    // A replay's colors come with its first line.
    if (camera.abilities.teaching || camera.abilities.port || !release) showNews();
  });
  camera.on("colors", showNews);
  const follower = follow(setup, (renames) => {
    reporter.settings.colors = renamed(reporter.settings.colors, renames);
  });
  status.count(0);
  setRunning(autostart);
  return {
    async onInput({ payload: given, _msgid, ...rest }): Promise<void> {
      const payload = fromBytes(fromJsonText(given, "The payload"));
      const change = isFields(payload) ? changeTrackSettings(reporter.settings, payload) : readRunSwitch(payload);
      if (typeof change === "boolean") setRunning(change);
      else reporter.changeSettings(change);
      passedOn = copierOf(RED, rest);
      showNews();
    },
    onClose(): void {
      follower.leave();
      camera.off("colors", showNews);
      stopFollowingDeploys();
      setRunning(false);
      reporter.close();
    },
  };
}

/** A node that cannot start sees nothing, and must say so: the one before it may have left a robot driving. */
function onBroken({ RED, node, definition }: BrokenNode): () => void {
  return deploysOf(RED).afterNext(() => {
    node.send([{ payload: definition.output === "target" ? null : { ...emptyFrame(), counts: {} } }, null]);
  });
}

export = function register(RED: NodeAPI): void {
  registerCameraNode(RED, "avrcam-track", create, { worksUnprompted: true, onBroken });
};
