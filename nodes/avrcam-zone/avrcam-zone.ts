import { fromBytes } from "../../src/base/validate";
import type { ZoneEvent, ZoneState } from "../../src/core/zones/messages";
import { readZoneSettings } from "../../src/core/zones/settings";
import { Zone } from "../../src/core/zones/zone";
import { statusOfZone } from "../../src/workbench/status-look";
import { cameraNode, type FlowMessage, type NodeBasics, type NodeSetup, type OnInput } from "../common/camera-node";
import { ColorCheck } from "../common/color-check";
import { onClose } from "../common/config-node";
import { follow } from "../common/follower";
import { StoredTotals } from "./stored-totals";

/** By node id: events of a node that a deploy has closed. They would reach nobody, so its successor sends them. */
const handedOver = new Map<string, ZoneEvent[]>();

const messageOf = (payload: ZoneState | ZoneEvent): FlowMessage => ({ topic: payload.zone, payload });

function sendHandedOver(node: NodeSetup["node"]): void {
  for (const event of handedOver.get(node.id) ?? []) node.send([null, messageOf(event)]);
  handedOver.delete(node.id);
}

function create(setup: NodeSetup): OnInput {
  const { node, camera, optics, zones, definition, status, deploys } = setup;
  const settings = readZoneSettings(definition);
  const colorCheck = new ColorCheck(node, camera);
  const send = follow(setup, (renames) => {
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
      send(messageOf(state), 0);
    },
    onPace: showNews,
    onEvent(event): void {
      send(messageOf(event), 1);
      void totals?.save();
    },
  });
  const totals = settings.shape === "line" ? new StoredTotals(setup, zone.tally) : undefined;
  deploys.afterNext(async () => {
    sendHandedOver(node);
    await totals?.loaded;
    isStarted = true;
    zone.tellState();
    await totals?.save();
  }, node);
  zones.add(zone);
  onClose(node, async () => {
    zones.delete(zone);
    handedOver.set(node.id, zone.close());
    if (!deploys.isUnderWay) sendHandedOver(node);
    // A node that was deleted has no successor.
    deploys.afterNext(() => setImmediate(() => handedOver.delete(node.id)));
    await totals?.save();
  });
  return async ({ payload }) => {
    const word = fromBytes(payload);
    await totals?.loaded;
    if (typeof word === "string" && word.trim().toLowerCase() === "reset") zone.reset();
    zone.tellState();
    await totals?.save();
  };
}

/** An area that cannot start knows nothing, and must say so: the one before it may have said that all is clear. */
function onBroken({ node, definition, deploys }: NodeBasics): void {
  deploys.afterNext(() => {
    sendHandedOver(node);
    const unknown = { zone: node.name || "area", occupied: null, count: null, counts: {} };
    if (definition.shape !== "line") node.send([messageOf(unknown), null]);
  }, node);
}

export = cameraNode("avrcam-zone", create, { worksUnprompted: true, onBroken });
