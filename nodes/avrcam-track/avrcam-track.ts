import { readBoolean } from "../../src/base/validate";
import type { Frame, FrameContext } from "../../src/core/camera/frame";
import { emptyFrame } from "../../src/core/tracking/lookout";
import { Reporter } from "../../src/core/tracking/reporter";
import { changeTrackSettings, readTrackSettings } from "../../src/core/tracking/settings";
import { renamed } from "../../src/vision/color/names";
import { cameraNode, type NodeBasics, type NodeSetup, type OnInput } from "../common/camera-node";
import { ColorCheck } from "../common/color-check";
import { onClose } from "../common/config-node";
import { copierOf } from "../common/copy-message";
import { follow } from "../common/follower";
import { readRunSwitch } from "../common/run-switch";

function create(setup: NodeSetup): OnInput {
  const { RED, node, camera, optics, definition, status, deploys } = setup;
  const autostart = readBoolean(definition.autostart, "autostart", true);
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
      send({ ...passedOn(), payload }, 0);
    },
    onEvent: (event) => send({ ...passedOn(), payload: event }, 1),
    onCount: (count) => status.count(count),
  });
  const onFrame = (frame: Frame, context: FrameContext): void => reporter.push(frame, context);

  function showNews(): void {
    const knowsColors = colorCheck.passes(reporter.settings.colors);
    status.show(release ? (knowsColors ? undefined : { key: "unknownColor" }) : { key: "stopped" });
  }

  function setRunning(isWanted: boolean): void {
    if (isWanted) release ??= camera.on("frame", onFrame).holdTracking();
    else if (release) {
      camera.off("frame", onFrame);
      release();
      release = undefined;
      reporter.clearView();
    }
  }

  deploys.afterEach(() => {
    if (owesEmptyFrame) reporter.sendEmptyFrame(camera);
    // A replay's colors come with its first line.
    if (camera.abilities.teaching || camera.abilities.port || !release) showNews();
  }, node);
  camera.on("colors", showNews);
  const send = follow(setup, (renames) => {
    reporter.settings.colors = renamed(reporter.settings.colors, renames);
  });
  status.count(0);
  setRunning(autostart);
  onClose(node, () => {
    camera.off("colors", showNews);
    setRunning(false);
    reporter.close();
  });
  return async ({ payload, _msgid, ...rest }) => {
    const order = readRunSwitch(payload);
    if (typeof order === "boolean") setRunning(order);
    else reporter.changeSettings(changeTrackSettings(reporter.settings, order));
    passedOn = copierOf(RED, rest);
    showNews();
  };
}

/** A node that cannot start sees nothing, and must say so: the one before it may have left a robot driving. */
function onBroken({ node, definition, deploys }: NodeBasics): void {
  deploys.afterNext(() => {
    node.send([{ payload: definition.output === "target" ? null : { ...emptyFrame(), counts: {} } }, null]);
  }, node);
}

export = cameraNode("avrcam-track", create, { worksUnprompted: true, onBroken });
