import assert from "node:assert/strict";
import fc from "fast-check";
import { readAddress } from "../../src/virtual-cam/http/address";
import { Authenticator } from "../../src/virtual-cam/http/authenticator";
import { Dechunker, parseHead } from "../../src/virtual-cam/http/response";
import { readJpegHeader } from "../../src/vision/formats/jpeg-header";
import { RawSplitter } from "../../src/vision/formats/raw-splitter";
import { chunked } from "../support/fixtures";

const lengths = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
const bytes = (constraints) => fc.uint8Array(constraints).map((values) => Buffer.from(values));

describe("what cameras and programs send", () => {
  it("is taken out of its chunks wherever the network cuts it, and left alone if it has none", () => {
    fc.assert(
      fc.property(fc.array(bytes({ minLength: 1, maxLength: 300 })), lengths, (parts, cuts) => {
        const through = (stream) => {
          const dechunker = new Dechunker();
          return Buffer.concat(chunked(stream, cuts).flatMap((piece) => dechunker.push(piece)));
        };
        const coded = parts.flatMap((part) => [
          Buffer.from(`${part.length.toString(16)}\r\n`),
          part,
          Buffer.from("\r\n"),
        ]);
        assert.deepEqual(through(Buffer.concat([...coded, Buffer.from("0\r\n\r\n")])), Buffer.concat(parts));
        const plain = Buffer.concat([Buffer.from("\r\n--frame"), ...parts]);
        assert.deepEqual(through(plain), plain);
      }),
    );
  });

  it("gives its status and its body, whatever lines its head has", () => {
    const line = fc.stringMatching(/^[!-~][ -~]{0,30}$/);
    fc.assert(
      fc.property(fc.array(line), fc.constantFrom("\r\n", "\n"), bytes(), (lines, end, body) => {
        const { head, rest } = parseHead(
          Buffer.concat([Buffer.from(["HTTP/1.0 401 No", ...lines, end].join(end)), body]),
        );
        assert.deepEqual([head.status, rest], [401, body]);
      }),
    );
  });

  it("gives the same PPM pictures at any chunking", () => {
    const picture = fc.tuple(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 9 })).chain(([width, height]) =>
      bytes({ minLength: 3 * width * height, maxLength: 3 * width * height }).map((data) => ({
        width,
        height,
        channels: 3,
        data,
      })),
    );
    fc.assert(
      fc.property(fc.array(picture), lengths, (pictures, cuts) => {
        const stream = Buffer.concat(
          pictures.flatMap(({ width, height, data }) => [Buffer.from(`P6\n${width} ${height}\n255\n`), data]),
        );
        const splitter = new RawSplitter();
        assert.deepEqual(
          chunked(stream, cuts).flatMap((piece) => splitter.push(piece)),
          pictures,
        );
      }),
    );
  });

  it("gives each frame of a YUV4MPEG2 stream, wherever the pipe cuts it", () => {
    const side = fc.integer({ min: 1, max: 6 }).map((half) => 2 * half);
    const check = (width, height, levels, cuts) => {
      const frames = levels.map((level) => Buffer.alloc(1.5 * width * height, level));
      const head = Buffer.from(`YUV4MPEG2 W${width} H${height} F25:1 Ip A1:1 C420mpeg2\n`);
      const [stream, splitter] = [
        Buffer.concat([head, ...frames.flatMap((frame) => [Buffer.from("FRAME\n"), frame])]),
        new RawSplitter(),
      ];
      const pictures = chunked(stream, cuts).flatMap((piece) => splitter.push(piece).map(({ picture }) => picture));
      assert.deepEqual(
        pictures.map((each) => [each.width, Buffer.from(each.data.subarray(0, each.data.length / 2))]),
        frames.map((frame) => [width, frame]),
      );
    };
    fc.assert(fc.property(side, side, fc.array(fc.nat(255), { maxLength: 4 }), lengths, check));
  });

  it("gives a JPEG header with whole sizes, or none, for any bytes", () => {
    const soup = fc.array(fc.oneof(fc.nat(255), fc.constantFrom(0xff, 0xc0, 0xda, 0xe1, 0, 17)), {
      maxLength: 80,
      size: "max",
    });
    fc.assert(
      fc.property(soup, (values) => Number.isInteger(readJpegHeader(Buffer.from([0xff, 0xd8, ...values]))?.width ?? 0)),
    );
  });

  it("gets a login of one line for any challenge", () => {
    fc.assert(
      fc.property(fc.string({ unit: "binary-ascii" }), fc.string(), (realm, junk) => {
        const authenticator = new Authenticator({ user: "me", password: "x" });
        authenticator.noteRefusal(`Digest nonce=1, realm="${realm}" ${junk}`);
        assert.match(authenticator.headerFor("/"), /^(Digest|Basic) [^\r\n]*$/);
      }),
    );
  });

  it("is asked for with a password as it was typed in the address", () => {
    fc.assert(
      fc.property(fc.stringMatching(/^[a-z][!-$&-~]{0,12}$/), (password) => {
        // After an @, a slash can only be the start of the path.
        fc.pre(!/@.*\//.test(password));
        const { url, login } = readAddress(`rtsp://me:${password}@camera:554/live`);
        assert.deepEqual([url.href, login], ["rtsp://camera:554/live", { user: "me", password }]);
      }),
    );
    assert.equal(readAddress("http://camera:81/a@b?c=d@e").login, undefined);
  });
});
