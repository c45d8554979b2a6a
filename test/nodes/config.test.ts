import assert from "node:assert/strict";
import { red } from "../support/fixtures";
import { useFlows } from "../support/flows";
import { useFolder } from "../support/machine";
import { eventually } from "../support/waiting";

const variable = (name) => `$\{${name}}`;

describe("avrcam-config", () => {
  const flows = useFlows();
  const file = useFolder();

  for (const type of ["track", "command", "snapshot", "virtual"]) {
    it(`is missed by an avrcam-${type} node, with a catchable error`, async () => {
      const { node } = await flows.load({}, { node: { type, camera: "" } });
      const { error } = await node.ask({ payload: "ping" });
      assert.deepEqual([error.code, node.statuses()], ["INVALID_ARGUMENT", ["noCamera"]]);
      assert.match(error.message, /no camera. Open it, choose or add one/);
    });
  }

  for (const [settings, message] of [
    [{ connection: "wifi" }, /connection must be one of virtual, serial, tcp, replay/],
    [{ connection: "serial" }, /path must be a serial port/],
    [{ connection: "tcp", host: "127.0.0.1", port: variable("AVRCAM_UNSET") }, /AVRCAM_UNSET, which is not set/],
    [{ colors: [red, { ...red, name: "rose" }] }, /"red" and "rose" overlap/],
    [
      { colors: [{ name: "sky", hue: [200, 240], saturation: [0, 100], value: [0, 100] }] },
      /Tracking set to "Precise"/,
    ],
  ]) {
    it(`tells its nodes what is wrong: ${message.source}`, async () => {
      const { command, errors } = await flows.load(settings, { command: {}, track: {} });
      assert.match((await eventually(() => errors[0])).error.message, message);
      assert.match((await command.ask({ payload: "ping" })).error.message, message);
    });
  }

  it("takes numbers as text, and settings from the environment", async () => {
    process.env.AVRCAM_TEST_LAG = "0";
    const { track } = await flows.load({ lag: variable("AVRCAM_TEST_LAG"), fieldOfView: "60" }, { track: {} });
    const [object] = (await eventually(() => track.output[0])).payload.objects;
    assert.equal(object.x, object.raw[0]);
  });

  it("reports a missing port once, and fails a command with the same cause", async () => {
    const { command, track, errors } = await flows.load(
      { connection: "serial", path: file("none") },
      { command: {}, track: {} },
    );
    const { error } = await command.ask({ payload: "ping" });
    assert.deepEqual([error.code, track.statuses().at(-1)], ["NOT_CONNECTED", "offline"]);
    assert.match(error.message, /does not exist. Plug the camera in/);
    assert.deepEqual(
      errors.map((msg) => msg.error.code),
      ["NOT_CONNECTED", "NOT_CONNECTED"],
    );
  });
});
