import assert from "node:assert/strict";
import { Worker } from "node:worker_threads";
import { jpeg, paint, RED, red } from "../support/fixtures";
import { useFlows } from "../support/flows";
import { eventually } from "../support/waiting";

const CAMERA = { engine: "precise", colors: [red] };
const boxAt = (x, ...more) => paint([[x, 60, 20, 20, RED], ...more]);

describe("a camera's perception", () => {
  const flows = useFlows();
  const workers = [];
  const note = (worker) => worker instanceof Worker && workers.push(worker);
  before(() => process.on("worker", note));
  after(() => process.off("worker", note));
  const running = () => workers.filter(({ threadId }) => threadId >= 0);

  it("gives an object one id in every node, whatever each has seen before", async () => {
    const others = { all: { type: "track" }, patient: { type: "track", lostAfter: 5000, merge: 8, minArea: 200 } };
    const line = { shape: "line", minArea: 200, points: "[[0.5, 0], [0.5, 1]]" };
    const flow = await flows.load(CAMERA, { virtual: {}, track: { minArea: 200 }, zone: line, ...others });
    const speck = [150, 10, 8, 8, RED];
    await flow.virtual.ask({ payload: paint([speck]) });
    for (let x = 20; x <= 130; x += 10) await flow.virtual.ask({ payload: boxAt(x, speck) });
    const { object } = (await eventually(() => flow.zone.events[0])).payload;
    const ids = [flow.track, flow.all, flow.patient].map(({ output }) => output.at(-1).payload.objects[0].id);
    assert.deepEqual([object.id, ...ids], [2, 2, 2, 2]);
  });

  it("goes blind when its worker dies, and sees again with the next picture", async () => {
    const flow = await flows.load(CAMERA, { virtual: { staleAfter: 0 }, track: {} });
    const payload = await jpeg(boxAt(20));
    await flow.virtual.ask({ payload });
    await Promise.all(running().map((worker) => worker.terminate()));
    await eventually(() => flow.track.output.at(-1).payload.objects.length === 0);
    await eventually(() => flow.track.statuses().at(-1) === "noPicture");
    assert.match(flow.errors[0].error.message, /thread .* has ended/);
    await flow.virtual.ask({ payload });
    assert.equal(flow.track.output.at(-1).payload.objects.length, 1);
  });

  it("starts a worker with the first picture, and ends it with the flow", async () => {
    const flow = await flows.load(CAMERA, { virtual: {}, track: {} });
    await eventually(() => running().length === 0);
    await flow.virtual.ask({ payload: boxAt(20) });
    assert.equal(running().length, 1);
    await flows.unload();
    assert.equal(running().length, 0);
  });
});
