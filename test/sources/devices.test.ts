import assert from "node:assert/strict";
import { mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { findWebcam, listWebcams } from "../../src/virtual-cam/webcams/find-webcam";
import { listV4l2 } from "../../src/virtual-cam/webcams/v4l2";
import { red } from "../support/fixtures";
import { useFlows } from "../support/flows";
import { needsLinux, useFolder } from "../support/machine";
import { captureProcessesOf, PATH_WITH_STAND_INS } from "../support/programs";
import { useRunningClock } from "../support/running-clock";
import { eventually } from "../support/waiting";

describe("a camera of this computer, with stand-in programs", () => {
  needsLinux();
  const flows = useFlows();
  const file = useFolder();
  const clock = useRunningClock();
  const { PATH } = process.env;
  beforeEach(() => Object.assign(process.env, { PATH: PATH_WITH_STAND_INS, STAND_IN_FOLDER: file() }));
  afterEach(() => Object.assign(process.env, { PATH, AVRCAM_FFMPEG: "" }));

  const calls = () => readFileSync(file("calls"), "utf8").trim().split("\n");
  const load = (settings, camera = {}) =>
    flows.load(
      { engine: "precise", colors: [red], ...camera },
      { virtual: { source: "device", timeout: 60_000, staleAfter: 30_000, ...settings }, track: {}, command: {} },
    );
  const sees = ({ track }, count) => eventually(() => track.output.at(-1)?.payload.objects.length === count);
  const problemOf = async ({ command }) => (await command.ask({ payload: "status" })).payload.problem;

  it("is listed on Linux by name and stable path, without metadata nodes and the Raspberry Pi's decoders", async () => {
    for (const [node, name, index] of [
      ["video10", "bcm2835-codec-decode", 0],
      ["video0", "HD Webcam", 0],
      ["video1", "HD Webcam", 1],
      ["video2", "Grabber", 0],
      ["video4", "Not passed into the container", 0],
    ]) {
      mkdirSync(file("sys/class/video4linux", node), { recursive: true });
      for (const [key, value] of Object.entries({ name, index }))
        writeFileSync(file("sys/class/video4linux", node, key), `${value}\n`);
    }
    mkdirSync(file("dev/v4l/by-id"), { recursive: true });
    for (const node of [0, 1, 2, 10]) writeFileSync(file(`dev/video${node}`), "");
    symlinkSync("../../video0", file("dev/v4l/by-id/usb-hd-video-index0"));
    assert.deepEqual(
      (await listV4l2(file())).map(({ id, name }) => [id, name]),
      [
        [file("dev/v4l/by-id/usb-hd-video-index0"), "HD Webcam"],
        [file("dev/video2"), "Grabber"],
      ],
    );
  });

  for (const [platform, names, wanted, command] of [
    [
      "darwin",
      ["FaceTime HD Camera", "4K: USB Camera"],
      "4K: USB Camera",
      /avfoundation -video_size 640x480 -framerate 29.97003 -i 1:none .* ppm/,
    ],
    [
      "win32",
      ["USB Camera", "USB Camera (2)", "OBS Virtual Camera"],
      "USB Camera (2)",
      /-vcodec mjpeg -video_size 640x480 -framerate 30 -i video=@device_pnp_second .*-c:v copy/,
    ],
    [
      "linux",
      ["Raspberry Pi camera 0 (imx219)"],
      "rpicam:0",
      /^rpicam-vid .*--mode 1640:1232 --camera 0 --timeout 0 --codec mjpeg .*--width 640 --height 480 --framerate 30 --output -$/,
    ],
  ]) {
    it(`is listed on ${platform}, and captured in its nearest mode`, async () => {
      const stopper = new AbortController();
      const { signal } = stopper;
      assert.deepEqual((await listWebcams(signal, platform)).map(({ name }) => name).slice(-names.length), names);
      const device = await findWebcam(wanted, signal, platform);
      const wish = { width: 640, height: 480, frameRate: 30, limit: {} };
      await assert.rejects(
        device.capture(wish, { deliver: () => stopper.abort(), timeout: 20_000, signal }),
        /stopped sending/,
      );
      assert.match(calls().at(-1), command);
    });
  }

  for (const [captureSize, command] of [
    ["1300x700", /-input_format mjpeg -video_size 1280x720 -framerate 15 -i \/dev\/stand-in .*-c:v copy/],
    ["160 x 120", /-input_format yuyv422 -video_size 320x240 .*-c:v ppm/],
  ]) {
    it(`is tracked at the size nearest to ${captureSize}, and no picture is encoded on its way`, async () => {
      await sees(await load({ device: "/dev/stand-in", captureSize, frameRate: 15 }), 1);
      assert.match(calls().at(-1), command);
    });
  }

  it("heals when it is unplugged, busy or silent, with the empty frame, the cause and one log line each", async () => {
    const flow = await load({ device: "/dev/stand-in" });
    for (const [index, [fault, cause]] of [
      ["ioctl(VIDIOC_DQBUF): No such device", /is not plugged in/],
      ["/dev/stand-in: Device or resource busy", /in use by another program/],
      ["silent", /sent no picture for 60 s/],
    ].entries()) {
      await sees(flow, 1);
      writeFileSync(file("fault"), fault);
      if (fault === "silent") await clock.hurry(5000, () => flow.errors.length > index);
      await sees(flow, 0);
      await eventually(async () => cause.test(await problemOf(flow)));
      await eventually(() => flow.errors.length > index);
      rmSync(file("fault"));
    }
    await sees(flow, 1);
    assert.equal(flow.errors.length, 3);
    await flows.unload();
    await eventually(() => captureProcessesOf().length === 0);
  });

  it("locks white balance and exposure, and does so again after a replug", async () => {
    const flow = await load({ device: "/dev/stand-in" }, { sensor: { autoWhiteBalance: false } });
    const controls = () => calls().flatMap((call) => /^v4l2-ctl -d \/dev\/stand-in -c (.*)/.exec(call)?.slice(1) ?? []);
    await sees(flow, 1);
    await eventually(() => controls().length === 1);
    await flow.command.ask({ command: "setSensor", payload: { autoAdjust: true } });
    writeFileSync(file("fault"), "No such device");
    await sees(flow, 0);
    rmSync(file("fault"));
    await eventually(() => controls().length === 4);
    assert.deepEqual(controls(), [
      "white_balance_automatic=0",
      "exposure_auto=3",
      "white_balance_automatic=0",
      "exposure_auto=3",
    ]);
  });

  it("frees the exposure of a camera whose automatic mode is 0", async () => {
    await sees(await load({ device: "/dev/two-modes" }, { sensor: { autoAdjust: true } }), 1);
    await eventually(() => calls().at(-1).endsWith("-c auto_exposure=0"));
  });

  it("refuses to lock a Raspberry Pi's camera that it took as the first one found", async () => {
    const flow = await load({});
    await sees(flow, 1);
    flow.command.send({ command: "setSensor", payload: { autoWhiteBalance: false } });
    assert.match((await eventually(() => flow.errors[0])).error.message, /imx219.* cannot lock/);
  });

  it("names the privacy setting when Windows denies it", async () => {
    const stopper = new AbortController();
    const { signal } = stopper;
    const device = await findWebcam("USB Camera", signal, "win32");
    writeFileSync(file("fault"), "Unable to BindToObject for USB Camera\nCould not find video device with name");
    const wish = { width: 640, height: 480, frameRate: 30, limit: {} };
    await assert.rejects(device.capture(wish, { deliver() {}, timeout: 20_000, signal }), /Privacy & security/);
    stopper.abort();
  });

  it("is looked up by a name that reads like an option, which reaches no program", async () => {
    const { errors } = await load({ device: "-i x; rm" });
    assert.match((await eventually(() => errors[0])).error.message, /"-i x; rm" is not plugged in.* Found: .*imx219/);
    assert.ok(calls().every((call) => !call.includes("rm")));
  });

  it("names the install command where ffmpeg is missing", async () => {
    process.env.AVRCAM_FFMPEG = file("ffmpeg");
    const { errors } = await load({ device: "/dev/stand-in" });
    assert.match(
      (await eventually(() => errors[0])).error.message,
      /ffmpeg is not installed. Install it with ".* ffmpeg". Or set AVRCAM_FFMPEG/,
    );
  });
});
