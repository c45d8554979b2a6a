import type { NodeAPI } from "node-red";
import { fromBytes } from "../../src/base/validate";
import type { ZoneEvent, ZoneState } from "../../src/core/zones/messages";
import { readZoneSettings } from "../../src/core/zones/settings";
import { Zone } from "../../src/core/zones/zone";
import { statusOfZone } from "../../src/workbench/status-look";
import {
  type Behavior,
  type BrokenNode,
  type FlowMessage,
  type NodeSetup,
  registerCameraNode,
} from "../common/camera-node";
import { ColorCheck } from "../common/color-check";
import { deploysOf } from "../common/deploys";
import { follow } from "../common/follower";
import { StoredTotals } from "./stored-totals";

/** By node id: events of a node that a deploy has closed. They would reach nobody, so its successor sends them. */
const handedOver = new Map<string, ZoneEvent[]>();

const messageOf = (payload: ZoneState | ZoneEvent): FlowMessage => ({
  topic: payload.zone,
  payload,
});

function sendHandedOver(node: NodeSetup["node"]): void {
  for (const event of handedOver.get(node.id) ?? []) node.send([null, messageOf(event)]);
  handedOver.delete(node.id);
}

function create(setup: NodeSetup): Behavior {
  const { RED, node, camera, optics, zones, definition, status } = setup;
  const settings = readZoneSettings(definition);
  const deploys = deploysOf(RED);
  const colorCheck = new ColorCheck(node, camera);
  const follower = follow(setup, (renames) => {
    zone.renameColors(renames);
    void totals?.save();
  });
  let isStarted = false;
  const showNews = (): void =>
    status.show(colorCheck.passes(settings.tracking.colors) ? statusOfZone(zone.view) : { key: "unknownColor" });
  const zone: Zone = new Zone(camera, settings, optics, {
    onState(state): void {
      if (!isStarted) return;
      showNews();
      follower.send(messageOf(state), 0);
    },
    onPace: showNews,
    onEvent(event): void {
      follower.send(messageOf(event), 1);
      void totals?.save();
    },
  });
  const totals = settings.shape === "line" ? new StoredTotals(setup, zone.tally) : undefined;
  const stopWaiting = deploys.afterNext(async () => {
    sendHandedOver(node);
    await totals?.loaded;
    isStarted = true;
    zone.tellState();
    await totals?.save();
  });
  zones.add(zone);
  return {
    async onInput({ payload }): Promise<void> {
      const word = fromBytes(payload);
      await totals?.loaded;
      if (typeof word === "string" && word.trim().toLowerCase() === "reset") zone.reset();
      zone.tellState();
      await totals?.save();
    },
    async onClose(): Promise<void> {
      stopWaiting();
      zones.delete(zone);
      follower.leave();
      handedOver.set(node.id, zone.close());
      if (!deploys.isUnderWay) sendHandedOver(node);
      // A node that was deleted has no successor.
      deploys.afterNext(() => setImmediate(() => handedOver.delete(node.id)));
      await totals?.save();
    },
  };
}

/** An area that cannot start knows nothing, and must say so: the one before it may have said that all is clear. */
function onBroken({ RED, node, definition }: BrokenNode): () => void {
  return deploysOf(RED).afterNext(() => {
    sendHandedOver(node);
    const unknown = { zone: node.name || "area", occupied: null, count: null, counts: {} };
    if (definition.shape !== "line") node.send([messageOf(unknown), null]);
  });
}

export = function register(RED: NodeAPI): void {
  registerCameraNode(RED, "avrcam-zone", create, { worksUnprompted: true, onBroken });
};
