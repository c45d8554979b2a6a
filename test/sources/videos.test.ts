import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { openCamera } from "../../src";
import { paint, png, red } from "../support/fixtures";
import { listen, needs, useCleanup, useFolder } from "../support/machine";
import { makeVideo } from "../support/programs";
import { eventually } from "../support/waiting";

describe("a video, with the real ffmpeg", () => {
  needs("ffmpeg");
  const file = useFolder();
  const cleanUp = useCleanup();
  const ffmpeg = (line) => execFileSync("ffmpeg", ["-v", "error", ...line.split(" ")], { cwd: file(), stdio: "pipe" });

  function watch(settings) {
    const camera = openCamera({ source: settings.url ? "url" : "file", colors: [red], ...settings });
    const [frames, problems] = [[], []];
    cleanUp(() => camera.close());
    camera.on("frame", (frame) => frames.push(frame)).on("problem", ({ message }) => problems.push(message));
    camera.holdTracking();
    const seen = () => frames.filter(({ objects }) => objects.length > 0);
    async function sees(count) {
      await eventually(() => seen().length >= count || problems[0], 20_000);
      assert.deepEqual(problems, []);
      return seen();
    }
    return { camera, frames, sees, problem: () => eventually(() => problems[0]) };
  }

  describe("shows what a player shows", () => {
    const TEAL = [30, 170, 120];
    const HLG =
      "setparams=color_trc=iec61966-2-1:color_primaries=bt709,zscale=t=linear,format=gbrpf32le,zscale=p=bt2020:t=arib-std-b67:m=bt2020nc:r=tv:npl=203";
    async function tealVideo(size, filters, tags = "") {
      writeFileSync(file("a.png"), await png(paint([], { width: 64, height: 36, ground: TEAL })));
      ffmpeg(`-loop 1 -i a.png -t 0.4 -vf scale=${size},${filters} -c:v libx264 -preset ultrafast${tags} a.mkv`);
      return file("a.mkv");
    }
    const hlgVideo = () =>
      tealVideo(
        "320:180",
        `format=gbrp,${HLG},format=yuv420p10le`,
        " -colorspace bt2020nc -color_primaries bt2020 -color_trc arib-std-b67",
      );

    for (const [kind, make] of Object.entries({
      "untagged 720p": () =>
        tealVideo("1280:720:out_color_matrix=bt709", "format=yuv420p,setparams=colorspace=unknown"),
      "720p that is tagged BT.601": () => tealVideo("1280:720", "format=yuv420p", " -colorspace smpte170m"),
      "full range": () => tealVideo("320:180", "format=yuvj420p"),
      HLG: hlgVideo,
    })) {
      it(`in the colors of ${kind}`, async () => {
        const { camera } = watch({ file: await make() });
        await once(camera, "frame");
        const pixel = [...(await camera.snapshot()).picture.data.subarray(300, 303)];
        assert.ok(
          pixel.every((value, channel) => Math.abs(value - TEAL[channel]) <= 8),
          `${pixel}`,
        );
      });
    }

    it("or warns where its ffmpeg cannot convert the colors", async () => {
      const { AVRCAM_FFMPEG = "" } = process.env;
      const lacking = `case "$*" in *zscale*) echo "No such filter: 'zscale'" >&2; exit 1;; esac`;
      writeFileSync(file("ffmpeg"), `#!/bin/sh\n${lacking}\nexec ${AVRCAM_FFMPEG || "ffmpeg"} "$@"\n`, { mode: 0o755 });
      process.env.AVRCAM_FFMPEG = file("ffmpeg");
      cleanUp(() => Object.assign(process.env, { AVRCAM_FFMPEG }));
      const { camera } = watch({ file: await hlgVideo() });
      await eventually(() => /cannot convert/.test(camera.status().warning));
    });

    it("with pixels that are not square", async () => {
      const [{ objects }] = await watch({ file: makeVideo(file("a.mp4"), 0.5, "-aspect", "2") }).sees(1);
      assert.ok(Math.abs(objects[0].width - 60) <= 2 && Math.abs(objects[0].height - 40) <= 2, JSON.stringify(objects));
    });

    it("upright, if a phone was turned", async () => {
      makeVideo(file("a.mp4"), 0.5);
      ffmpeg("-i a.mp4 -c copy -metadata:s:v rotate=90 b.mp4");
      const [{ width, height }] = await watch({ file: file("b.mp4") }).sees(1);
      assert.deepEqual([width, height], [240, 320]);
    });

    it("and no gray picture of H.265 that is joined late or loses a frame", async () => {
      const coding = [
        "-c:v",
        "libx265",
        "-x265-params",
        "keyint=10:min-keyint=10:bframes=0:repeat-headers=1:log-level=none",
      ];
      const units = readFileSync(makeVideo(file("whole.hevc"), 3, ...coding), "latin1").split("\0\0\x01");
      const slices = units.flatMap((unit, index) => (index > 0 && unit.charCodeAt(0) >> 1 < 32 ? [index] : []));
      const kept = units.filter((_, index) => index !== slices[0] && index !== slices[30]);
      writeFileSync(file("a.hevc"), kept.join("\0\0\x01"), "latin1");
      const { camera, frames } = watch({ file: file("a.hevc"), loop: false });
      const blind = [];
      camera.on(
        "frame",
        ({ objects }) => objects.length === 0 && queueMicrotask(() => blind.push(!camera.status().hasPicture)),
      );
      await eventually(() => /has ended/.test(camera.status().problem));
      assert.ok(frames.length > 20 && blind.every(Boolean), `${frames.length} ${blind}`);
      assert.ok(frames.every(({ objects }) => objects.every(({ area }) => Math.abs(area - 1600) < 200)));
    });
  });

  describe("from a file", () => {
    it("loops also if it is a bare stream, and takes a path in quotes", async () => {
      await watch({ file: `"${makeVideo(file("a b.h264"), 0.4)}"` }).sees(20);
    });

    it("plays on after a gap of 12 s", async () => {
      makeVideo(file("a.mkv"), 0.3);
      ffmpeg("-i a.mkv -vf setpts=PTS+gte(N\\,3)*12/TB -vsync vfr b.mkv");
      const [first, ...later] = await watch({ file: file("b.mkv"), loop: false }).sees(5);
      assert.ok(later.at(-1).time - first.time > 10_000);
    });
  });

  describe("from an address", () => {
    async function serve(answer = () => false) {
      const requests = [];
      const server = createServer((request, response) => {
        requests.push(request.url);
        if (request.headers.authorization !== `Basic ${btoa("me:secret")}`)
          return response.writeHead(401, { "WWW-Authenticate": "Basic" }).end();
        if (answer(request, response)) return;
        if (!existsSync(file(request.url))) return response.writeHead(404).end();
        const whole = readFileSync(file(request.url));
        const from = Number(/\d+/.exec(request.headers.range ?? "0"));
        const range = `bytes ${from}-${whole.length - 1}/${whole.length}`;
        response
          .writeHead(206, { "Content-Range": range, "Content-Length": whole.length - from })
          .end(whole.subarray(from));
      });
      cleanUp(() => server.close().closeAllConnections());
      const host = `127.0.0.1:${await listen(server)}`;
      return { host, requests, play: (name) => watch({ url: `http://me:secret@${host}/${name}` }) };
    }
    const playlistOf = (uri) => `#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n${uri}\n#EXT-X-ENDLIST\n`;

    for (const name of ["a.m3u8", "a.flv", "a.mp4", "a.ts"]) {
      it(`plays ${name} behind a login`, async () => {
        makeVideo(
          file(name),
          1,
          "-c:v",
          "libx264",
          "-b:v",
          "2M",
          "-minrate",
          "2M",
          "-maxrate",
          "2M",
          "-bufsize",
          "1M",
          "-nal-hrd",
          "cbr",
        );
        await (await serve()).play(name).sees(10);
      });
    }

    it("follows neither a playlist nor a redirect to another host or a local file", async () => {
      makeVideo(file("a.ts"), 1);
      const other = await serve();
      const elsewhere = `http://${other.host}/a.ts`;
      const { play } = await serve(
        ({ url }, response) => url === "/moved.ts" && response.writeHead(302, { Location: elsewhere }).end(),
      );
      for (const [index, uri] of [elsewhere, "moved.ts", `file://${file("a.ts")}`].entries()) {
        writeFileSync(file(`${index}.m3u8`), playlistOf(uri));
        const { problem, frames } = play(`${index}.m3u8`);
        assert.match(await problem(), /points to|redirects to/);
        assert.deepEqual([frames, other.requests], [[], []]);
      }
    });
  });
});
