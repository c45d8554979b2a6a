import assert from "node:assert/strict";
import fc from "fast-check";
import { readChunk } from "../../src/vision/formats/chunk";
import { MjpegSplitter } from "../../src/vision/formats/mjpeg-splitter";
import { chunked, encoder, jpeg, paint, RED } from "../support/fixtures";

const small = (x) => paint([[x, 2, 9, 9, RED]], { width: 32, height: 16 });

function withThumbnail(file, thumbnail) {
  const segment = Buffer.from([0xff, 0xe1, (thumbnail.length + 2) >> 8, thumbnail.length + 2]);
  return Buffer.concat([file.subarray(0, 2), segment, thumbnail, file.subarray(2)]);
}

function split(chunks) {
  const splitter = new MjpegSplitter();
  return chunks.flatMap((chunk) => splitter.push(readChunk(chunk)));
}

describe("the MJPEG splitter", () => {
  let files;
  before(async () => {
    const progressive = await encoder(small(9)).jpeg({ progressive: true }).toBuffer();
    files = [await jpeg(small(1)), withThumbnail(await jpeg(small(5)), await jpeg(small(20))), progressive];
  });

  it("gives the same pictures at any chunking, with thumbnails, and with chunks that arrive as text", () => {
    const stream = Buffer.concat(
      files.flatMap((file) => [Buffer.from("\r\n--frame\r\nContent-Type: image/jpeg\r\n\r\n"), file]),
    );
    const asExecNodeSends = (chunk) => (Buffer.from(chunk.toString()).equals(chunk) ? chunk.toString() : chunk);
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 1, max: 700 }), { minLength: 1 }), (lengths) => {
        assert.deepEqual(split(chunked(stream, lengths).map(asExecNodeSends)), files);
      }),
      { examples: [[[1]]] },
    );
  });

  it("gives a picture with no end marker when the next one starts, without the boundary", () => {
    assert.deepEqual(split([files[0].subarray(0, -2), "\r\n--frame\r\n\r\n", files[2]]), [
      files[0].subarray(0, -2),
      files[2],
    ]);
  });

  it("finds pictures again after any garbage", () => {
    const tail = Array(400).fill(files[0]);
    const bytes = fc.array(fc.oneof(fc.nat(255), fc.constantFrom(0xff, 0xd8, 0xd9, 0xda)), { maxLength: 60 });
    fc.assert(
      fc.property(bytes, (garbage) =>
        split([Buffer.from(garbage), Buffer.concat(tail)])
          .at(-1)
          .equals(files[0]),
      ),
      { numRuns: 50 },
    );
  });

  it("holds at most 64 MB of a picture that never ends, and then goes on", () => {
    const splitter = new MjpegSplitter();
    splitter.push(files[0].subarray(0, -2));
    assert.throws(
      () =>
        Array(65)
          .fill(Buffer.alloc(1 << 20))
          .map((chunk) => splitter.push(chunk)),
      { code: "TOO_LARGE" },
    );
    assert.deepEqual(splitter.push(files[0]), [files[0]]);
  });

  it("says so when chunks were destroyed by being read as text", () => {
    assert.throws(() => readChunk(files[0].toString()), /binary buffer/);
  });
});
