import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { openCamera } from "../../src";
import { chunked, paint, png, red } from "../support/fixtures";
import { listen, makeFolder, needs, needsLinux, removeFolder, useCleanup, useFolder } from "../support/machine";
import { makeVideo } from "../support/programs";
import { useRunningClock } from "../support/running-clock";
import { eventually } from "../support/waiting";

describe("a video, with the real ffmpeg", () => {
  needs("ffmpeg");
  // Windows removes no file that ffmpeg still reads, so the cameras close first.
  const cleanUp = useCleanup();
  const file = useFolder();
  const ffmpeg = (line, cwd = file()) =>
    execFileSync("ffmpeg", ["-v", "error", ...line.split(" ")], { cwd, stdio: "pipe" });

  function watch(settings) {
    const camera = openCamera({
      source: settings.url ? "url" : "file",
      colors: [red],
      staleAfter: 0,
      timeout: settings.url && 30_000,
      ...settings,
    });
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
    return { camera, frames, seen, sees, problem: () => eventually(() => problems[0]) };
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

    describe("or, with an ffmpeg that cannot convert the colors,", () => {
      needsLinux();

      it("warns", async () => {
        const { AVRCAM_FFMPEG = "" } = process.env;
        const lacking = `case "$*" in *zscale*) echo "No such filter: 'zscale'" >&2; exit 1;; esac`;
        writeFileSync(file("ffmpeg"), `#!/bin/sh\n${lacking}\nexec ${AVRCAM_FFMPEG || "ffmpeg"} "$@"\n`, {
          mode: 0o755,
        });
        process.env.AVRCAM_FFMPEG = file("ffmpeg");
        cleanUp(() => Object.assign(process.env, { AVRCAM_FFMPEG }));
        const { camera } = watch({ file: await hlgVideo() });
        await eventually(() => /cannot convert/.test(camera.status().warning));
      });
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

    it("with a square that stays one when the picture changes its shape", async () => {
      makeVideo(file("wide.h264"), 0.4);
      ffmpeg("-i wide.h264 -vf transpose tall.h264");
      writeFileSync(file("a.h264"), Buffer.concat(["wide.h264", "tall.h264"].map((name) => readFileSync(file(name)))));
      const { seen } = watch({ file: file("a.h264") });
      const boxes = () => seen().map(({ width, height, objects }) => ({ ...objects[0], of: [width, height] }));
      await eventually(() => boxes().some(({ height }) => height < 35));
      for (const { width, height, of } of boxes()) {
        assert.ok(Math.abs(width - height) <= 2, `${width} × ${height}`);
        assert.deepEqual(of, [320, 240]);
      }
    });

    /** Takes frames out of a bare stream that has one slice for each. */
    function withoutFrames(path, isSlice, lost) {
      const units = readFileSync(path, "latin1").split("\0\0\x01");
      const slices = units.filter((unit, index) => index > 0 && isSlice(unit.charCodeAt(0)));
      const kept = units.filter((unit) => !lost.some((index) => slices[index] === unit));
      writeFileSync(path, kept.join("\0\0\x01"), "latin1");
      return path;
    }

    it("and no gray picture of H.265 that is joined late or loses a frame", async () => {
      const coding =
        "-c:v libx265 -preset ultrafast -x265-params keyint=6:min-keyint=6:bframes=0:repeat-headers=1:log-level=none";
      makeVideo(file("a.hevc"), 1.8, ...coding.split(" "));
      const { camera, frames, seen } = watch({
        file: withoutFrames(file("a.hevc"), (head) => head >> 1 < 32, [0, 18]),
      });
      const blind = [];
      camera.on(
        "frame",
        ({ objects }) => objects.length === 0 && queueMicrotask(() => blind.push(!camera.status().hasPicture)),
      );
      // The box gets that far only after the loss.
      await eventually(() => seen().some(({ objects }) => objects[0].x > 100));
      assert.ok(blind.every(Boolean), `${blind}`);
      assert.ok(frames.every(({ objects }) => objects.every(({ area }) => Math.abs(area - 1600) < 200)));
    });

    it("and no object that left in a frame that H.264 has lost", async () => {
      const box = (x, when) => `drawbox=${x}:96:48:48:0xe02020:fill:enable=${when}`;
      const boxes = `${box(32, "lt(n\\,11)")},${box(208, "gte(n\\,13)")}`;
      ffmpeg(
        `-f lavfi -i color=gray:320x240:20 -vf ${boxes} -t 1.5 -x264-params keyint=10:scenecut=0:bframes=0 a.h264`,
      );
      const { camera, seen } = watch({
        file: withoutFrames(file("a.h264"), (head) => [1, 5].includes(head & 31), [11]),
      });
      const places = () => [
        ...new Set(seen().map(({ objects }) => objects.map(({ x }) => (x < 160 ? "left" : "right")).join())),
      ];
      await eventually(() => places().includes("left") && places().includes("right"));
      assert.deepEqual([places().sort(), camera.status().droppedPictures > 0], [["left", "right"], true]);
    });
  });

  describe("from a file", () => {
    const clock = useRunningClock();

    it("loops also if it is a bare stream, and takes a path in quotes", async () => {
      await watch({ file: `"${makeVideo(file("a b.h264"), 0.2)}"` }).sees(6);
    });

    it("plays on after a gap that is longer than a camera may be silent", async () => {
      const { camera, sees } = watch({ file: makeVideo(file("a.mkv"), 0.3) });
      camera.on("frame", () => setImmediate(() => clock.skip(12_000)));
      await clock.hurry(0, () => camera.status().frames > 5);
      await sees(5);
    });
  });

  describe("from an address", () => {
    let folder;
    const served = (name) => join(folder, name);
    before(() => {
      folder = makeFolder();
      // So large that ffmpeg must ask for the end of the MP4 by a range.
      const coding = "-c:v libx264 -g 20 -b:v 2M -minrate 2M -maxrate 2M -bufsize 1M -nal-hrd cbr";
      makeVideo(served("a.ts"), 2, ...coding.split(" "));
      const copies = ["a.m3u8", "a.flv", "a.mp4", "a.h264"].map((name) => `-c copy ${name}`);
      writeFileSync(served("key"), "sixteen bytes ok");
      writeFileSync(served("key-info"), "key\nkey\n");
      ffmpeg(`-i a.ts ${copies.join(" ")} -c copy -hls_key_info_file key-info locked.m3u8 -r 25 a.mpg`, folder);
    });
    after(() => removeFolder(folder));

    async function serve(answer = () => false) {
      const requests = [];
      const server = createServer((request, response) => {
        requests.push(request.url);
        if (request.headers.authorization !== `Basic ${btoa("me:secret")}`)
          return response.writeHead(401, { "WWW-Authenticate": "Basic" }).end();
        if (answer(request, response)) return;
        if (!existsSync(served(request.url))) return response.writeHead(404).end();
        const whole = readFileSync(served(request.url));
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

    for (const name of ["a.m3u8", "locked.m3u8", "a.flv", "a.mp4", "a.ts", "a.mpg"]) {
      it(`plays ${name} behind a login`, async () => (await serve()).play(name).sees(3));
    }

    for (const [what, name, start] of [
      ["MPEG-TS that is joined between two key frames", "a.ts", 188 * 50],
      ["MPEG-TS that is joined within a packet", "a.ts", 188 * 1000 + 77],
      ["bare H.264", "a.h264", 0],
    ]) {
      it(`plays a live stream of ${what}`, async () => {
        const parts = chunked(readFileSync(served(name)), [188 * 100]);
        const { play } = await serve((_, response) => {
          let next = Math.floor(start / parts[0].length);
          response.write(parts[next++].subarray(start % parts[0].length));
          const timer = setInterval(() => response.write(parts[next++ % parts.length]), 20);
          return response.on("close", () => clearInterval(timer));
        });
        await play("live").sees(3);
      });
    }

    it("plays HLS from a server that wants a cookie and a user agent, compresses, and names a part in a query", async () => {
      const { play } = await serve(({ url, headers }, response) => {
        if (!headers["user-agent"]) return response.writeHead(400).end();
        if (url !== "/list") return response.end(headers.cookie === "a=1; b=2" ? readFileSync(served("a.ts")) : "");
        const cookies = ["a=1; Expires=Wed, 21 Oct 2099 07:28:00 GMT; Path=/", "b=2"];
        response.writeHead(200, { "Set-Cookie": cookies, "Content-Encoding": "gzip" });
        return response.end(gzipSync(playlistOf("get.php?part=a.ts")));
      });
      await play("list").sees(3);
    });

    it("says so if it gives neither a picture nor a video", async () => {
      writeFileSync(served("zeros"), Buffer.alloc(2000));
      assert.match(await (await serve()).play("zeros").problem(), /is no picture or video/);
    });

    it("follows neither a playlist nor a redirect to another host or a local file", async () => {
      const other = await serve();
      const elsewhere = `http://${other.host}/a.ts`;
      const { play } = await serve(
        ({ url }, response) => url === "/moved.ts" && response.writeHead(302, { Location: elsewhere }).end(),
      );
      for (const [index, uri] of [elsewhere, "moved.ts", pathToFileURL(served("a.ts"))].entries()) {
        writeFileSync(served(`${index}.m3u8`), playlistOf(uri));
        const { problem, frames } = play(`${index}.m3u8`);
        assert.match(await problem(), /points to|redirects to/);
        assert.deepEqual([frames, other.requests], [[], []]);
      }
    });
  });
});
