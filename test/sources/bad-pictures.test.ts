import assert from "node:assert/strict";
import sharp from "sharp";
import { openCamera } from "../../src";
import { quote } from "../../src/base/validate";
import { decodePicture } from "../../src/vision/formats/decode";
import { red } from "../support/fixtures";
import { useFlows } from "../support/flows";
import { useCleanup } from "../support/machine";
import { eventually } from "../support/waiting";

const SIZE = { width: 320, height: 240, channels: 3 };
const texture = Buffer.alloc(3 * 320 * 240).map((_, at) => 60 + (((at * at) % 9973) % 130));
const photo = () => sharp(texture, { raw: SIZE });

describe("a picture that is not the truth", () => {
  const flows = useFlows();
  const cleanUp = useCleanup();
  const load = () => flows.load({ engine: "precise", colors: [red] }, { virtual: {}, track: {}, command: {} });
  const statusOf = async ({ command }) => (await command.ask({ payload: "status" })).payload;
  const decode = (bytes) => decodePicture({ format: "JPEG", bytes });

  for (const [kind, make] of Object.entries({
    plain: () => photo().jpeg(),
    EXIF: () => photo().withMetadata().jpeg(),
  })) {
    it(`is refused if it is a ${kind} JPEG that lost 3 kB, and taken with extra bytes before its end`, async () => {
      const file = await make().toBuffer();
      for (let at = 2000; at < file.length - 4000; at += 1500)
        await assert.rejects(
          decode(Buffer.concat([file.subarray(0, at), file.subarray(at + 3000)])),
          /lost part|damaged/,
        );
      const padded = Buffer.concat([file.subarray(0, -2), Buffer.alloc(37, 0x55), file.subarray(-2)]);
      assert.equal((await decode(padded)).width, 320);
    });
  }

  it("is counted as dropped", async () => {
    const [flow, file] = await Promise.all([load(), photo().jpeg().toBuffer()]);
    flow.virtual.send({ payload: Buffer.concat([file.subarray(0, 3000), file.subarray(6000)]) });
    await eventually(() => flow.errors[0]);
    assert.deepEqual([(await statusOf(flow)).droppedPictures, flow.virtual.output], [1, []]);
  });

  it("is warned of while a camera is in night mode", async () => {
    const flow = await load();
    await flow.virtual.ask({ payload: await photo().grayscale().jpeg().toBuffer() });
    assert.match((await statusOf(flow)).warning, /lost its color.*night mode/);
    await eventually(() => flow.track.statuses().at(-1) === "noColor");
    await flow.virtual.ask({ payload: await photo().jpeg().toBuffer() });
    assert.equal((await statusOf(flow)).warning, null);
  });

  it("is not what a color's code is called", async () => {
    const flow = await load();
    flow.command.send({ command: "setColors", payload: "#ff0000" });
    const { error } = await eventually(() => flow.errors[0]);
    assert.deepEqual([error.code, /name: "red", red: \[/.test(error.message)], ["INVALID_ARGUMENT", true]);
  });

  it("never comes with a password in its error, wherever the address was pasted", async () => {
    for (const address of [`rtsp://admin:hunter2${"x".repeat(60)}@cam/live`, "http://cam/snap?user=a&pwd=hunter2"]) {
      assert.doesNotMatch(quote(address), /hunter2/);
      for (const settings of [{ source: "file", file: address }, { source: address }, { maxWidth: address }]) {
        const open = () =>
          cleanUp(
            (
              (camera) => () =>
                camera.close()
            )(openCamera({ source: "scene", ...settings })),
          );
        assert.throws(open, ({ message }) => !message.includes("hunter2"));
      }
    }
  });
});
