import assert from "node:assert/strict";
import fc from "fast-check";
import { findBlobs } from "../../src";
import { atOnce } from "../../src/base/work";
import { decodePicture } from "../../src/vision/formats/decode";
import { unpackText } from "../../src/vision/formats/long-text";
import { readPayload } from "../../src/vision/formats/payload";
import { blankBmp, blue, boxOf, encoder, fixture, jpeg, paint, png, RED, red, twoBoxes } from "../support/fixtures";

const BOXES = [
  [100, 80, 40, 40],
  [40, 30, 40, 30],
];
const LOOSE_COLORS = [
  { name: "red", hue: [330, 30], saturation: [50, 100], value: [45, 100] },
  { name: "blue", hue: [200, 270], saturation: [45, 100], value: [45, 100] },
];

const open = async (payload, limit = {}) => decodePicture(readPayload(payload), limit);
const boxesIn = async (payload, colors = [red, blue]) => findBlobs(await open(payload), colors).map(boxOf);

function bmp({ width, height, data }, depth) {
  const file = blankBmp(width, height, depth);
  const rowBytes = (file.length - 54) / height;
  for (let pixel = 0; pixel < width * height; pixel++) {
    const at = 54 + (height - 1 - Math.floor(pixel / width)) * rowBytes + ((pixel % width) * depth) / 8;
    file.set([data[3 * pixel + 2], data[3 * pixel + 1], data[3 * pixel]], at);
  }
  return file;
}

/** As many webcams send their frames. */
function withoutHuffmanTables(file) {
  const kept = [file.subarray(0, 2)];
  let at = 2;
  for (; file[at + 1] !== 0xda; at += 2 + file.readUInt16BE(at + 2)) {
    if (file[at + 1] !== 0xc4) kept.push(file.subarray(at, at + 2 + file.readUInt16BE(at + 2)));
  }
  return Buffer.concat([...kept, file.subarray(at)]);
}

describe("pictures", () => {
  const FINE = { quality: 98, chromaSubsampling: "4:4:4" };
  for (const [format, encode] of Object.entries({
    "a progressive JPEG": (image) => image.jpeg({ ...FINE, progressive: true }).toBuffer(),
    "a CMYK JPEG": (image) => image.toColourspace("cmyk").jpeg(FINE).toBuffer(),
    "a JPEG with EXIF rotation": (image) => image.rotate(-90).withMetadata({ orientation: 6 }).jpeg(FINE).toBuffer(),
    "a JPEG with no Huffman tables": async (image) =>
      withoutHuffmanTables(await image.jpeg({ ...FINE, optimiseCoding: false }).toBuffer()),
    "a JPEG whose comment has replacement characters": async (image) => {
      const file = await image.jpeg(FINE).toBuffer();
      return Buffer.concat([
        file.subarray(0, 2),
        Buffer.of(0xff, 0xfe, 0, 8),
        Buffer.from("\uFFFD\uFFFD"),
        file.subarray(2),
      ]);
    },
    "a 16-bit PNG": (image) => image.toColourspace("rgb16").png().toBuffer(),
    "a palette PNG": (image) => image.png({ palette: true }).toBuffer(),
    "a WebP": (image) => image.webp({ lossless: true }).toBuffer(),
    "a GIF": (image) => image.gif().toBuffer(),
    "a 24-bit BMP": () => bmp(twoBoxes(), 24),
    "a 32-bit BMP whose fourth byte is unused": () => bmp(twoBoxes(), 32),
  })) {
    it(`opens ${format}`, async () =>
      assert.deepEqual(await boxesIn(await encode(encoder(twoBoxes())), LOOSE_COLORS), BOXES));
  }

  it("opens a large BMP, a gray PNG and a .byr file", async () => {
    assert.deepEqual(await boxesIn(bmp(paint([[900, 500, 50, 40, RED]], { width: 1000, height: 600 }), 24)), [
      [900, 500, 50, 40],
    ]);
    assert.equal(
      (await open(await encoder(twoBoxes()).toColourspace("b-w").png().toBuffer())).data.length,
      176 * 144 * 3,
    );
    assert.equal((await open(fixture("firmware", "snapshot.byr"))).width, 176);
  });

  it("gives transparent pixels no color", async () => {
    const data = await encoder(twoBoxes()).ensureAlpha().raw().toBuffer();
    for (let at = 3; at < 176 * 70 * 4; at += 4) data[at] = 0;
    assert.deepEqual(await boxesIn(await png({ ...twoBoxes(), channels: 4, data })), [BOXES[0]]);
  });

  it("shrinks a wide picture while it decodes, and enlarges none", async () => {
    const file = await jpeg(twoBoxes());
    const sizes = await Promise.all([88, 640].map(async (width) => (await open(file, { width })).height));
    assert.deepEqual(sizes, [72, 144]);
  });

  const base64 = (file) => file.toString("base64");
  for (const [form, wrap] of Object.entries({
    "a Uint8Array inside a larger buffer": (file) => new Uint8Array([0, ...file]).subarray(1),
    base64,
    "line-wrapped base64": (file) => base64(file).replace(/.{76}/g, "$&\r\n"),
    "base64 held in a Buffer": (file) => Buffer.from(`${base64(file)}\n`),
    "a data URL": (file) => `data:image/png;base64,${base64(file)}`,
    "a Buffer that went through JSON": (file) => JSON.parse(JSON.stringify(file)),
    "the JSON text of a Buffer": (file) => JSON.stringify(file),
    "a webcam widget's {image}": (file) => ({ image: `data:image/png;base64,${base64(file)}` }),
    "raw RGB": () => twoBoxes(),
    "a Jimp-style {bitmap} of RGBA": async () => ({
      bitmap: { width: 176, height: 144, data: await encoder(twoBoxes()).ensureAlpha().raw().toBuffer() },
    }),
  })) {
    it(`takes ${form}`, async () => assert.deepEqual(await boxesIn(await wrap(await png(twoBoxes()))), BOXES));
  }

  it("takes a long text in any of these forms, and gives the same bytes", () => {
    const file = Buffer.concat([
      Buffer.of(0xff, 0xd8, 0xff),
      Buffer.alloc(700_001, "\x07a\xff\xfe\x3f\x80b", "latin1"),
    ]);
    const lines = base64(file).replace(/.{76}/g, "$&\r\n");
    const asPhpWrites = JSON.stringify({ name: "a", image: `data:image/jpeg;base64,${lines}` }).replaceAll("/", "\\/");
    for (const text of [
      lines,
      Buffer.from(base64(file)),
      JSON.stringify(file),
      JSON.stringify(file, null, 1),
      asPhpWrites,
    ]) {
      assert.ok(atOnce(unpackText(readPayload(text))).equals(file));
    }
  });

  const SVG = '<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>';
  for (const [what, spoil, message] of [
    ["a picture that was read as text", (file) => file.toString(), /set that node to return a binary buffer/],
    [
      "such text made a Buffer again",
      (file) => Buffer.from(file.toString()),
      /set that node to return a binary buffer/,
    ],
    [
      "an HTML error page",
      () => Buffer.from("<html><title>401 Unauthorized</title>"),
      /HTML page titled "401 Unauthorized"/,
    ],
    ["a cut-off JPEG", (file) => file.subarray(0, file.length - 200), /JPEG is cut off/],
    ["SVG", () => Buffer.from(SVG), /SVG/],
    ["SVG in a data URL", () => `data:image/png;base64,${btoa(SVG)}`, /SVG/],
    [
      "a GIF that was read as text",
      async () => Buffer.from(`${await encoder(twoBoxes()).gif().toBuffer()}`),
      /binary buffer/,
    ],
    [
      "AVIF",
      () =>
        encoder(paint([], { width: 16, height: 16 }))
          .avif({ effort: 0 })
          .toBuffer(),
      /an AVIF picture/,
    ],
    ["HEIC", () => Buffer.from("\0\0\0\x18ftypheic\0\0\0\0mif1heic"), /a HEIC picture/],
    ["TIFF as base64", async () => (await encoder(twoBoxes()).tiff().toBuffer()).toString("base64"), /a TIFF picture/],
    ["an empty Buffer", () => Buffer.alloc(0), /empty/],
    ["no payload", () => undefined, /empty/],
    ["a timestamp", () => 1766102400123, /1766102400123, not a picture/],
    ["a path", () => __filename, /never opened/],
    ["an address", () => "http://camera.invalid/a.jpg", /never opened/],
    ["raw pixels of the wrong length", () => ({ width: 4, height: 4, data: Buffer.alloc(9) }), /need 48 bytes/],
  ]) {
    it(`refuses ${what}, and names the cause`, async () => {
      await assert.rejects(open(await spoil(await jpeg(twoBoxes()))), { code: "BAD_PICTURE", message });
    });
  }

  it("refuses over 64 MB or 120 megapixels before it decodes", async () => {
    const claimsTooMuch = await jpeg(twoBoxes());
    claimsTooMuch.writeUInt32BE((12_000 << 16) | 12_000, claimsTooMuch.indexOf("ffc0", 0, "hex") + 5);
    const hugeBmp = bmp(twoBoxes(), 24);
    hugeBmp.writeInt32LE(1e6, 18);
    for (const payload of [
      Buffer.alloc(64 * 1024 * 1024 + 1),
      "A".repeat(90e6),
      claimsTooMuch,
      hugeBmp,
      { width: 2e4, height: 2e4, data: [] },
    ]) {
      await assert.rejects(open(payload), { code: "TOO_LARGE" });
    }
  });

  it("gives a picture or one of its own errors for any payload, and for any damage to a file", async () => {
    const small = paint([[2, 2, 9, 9, RED]], { width: 16, height: 16 });
    const files = [await png(small), await jpeg(small), bmp(small, 24), await encoder(small).gif().toBuffer()];
    const damaged = fc
      .tuple(fc.constantFrom(...files), fc.nat(120), fc.nat(255), fc.nat(900))
      .map(([file, at, byte, cut]) => {
        const copy = Buffer.from(file);
        copy[at] = byte;
        return copy.subarray(0, 20 + cut);
      });
    await fc.assert(
      fc.asyncProperty(fc.oneof(fc.anything({ withTypedArray: true }), damaged), (payload) =>
        open(payload).then(
          ({ width, height, channels, data }) => data.length === width * height * channels,
          ({ code }) => code === "BAD_PICTURE" || code === "TOO_LARGE",
        ),
      ),
    );
  });
});
