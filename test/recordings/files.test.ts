import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { dirname } from "node:path";
import fc from "fast-check";
import { decodeColorFile, encodeColorsJson } from "../../src/core/colors/color-file";
import { RecordingsFolder } from "../../src/core/recordings/folder";
import { encodeTrk } from "../../src/core/recordings/trk";
import { RecordingPages } from "../../src/workbench/server/recording-pages";
import { fixture, fixturePath } from "../support/fixtures";
import { useFolder } from "../support/machine";
import { entriesOf, MEANING, recordingOf } from "../support/recordings";

const STORED = fixture("stored", "recording-v1.jsonl").toString();
const TRK = fixture("firmware", "tracking.trk");

describe("recording files", () => {
  const file = useFolder();
  const saved = (content, name = "a.jsonl") => {
    writeFileSync(file(name), content);
    return file(name);
  };
  const contentOf = async (content) => (await entriesOf(saved(content))).map(({ next, ...entry }) => entry);

  it("opens version 1 of a recording, whole", async () => {
    const [header, ...lines] = STORED.trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    const expected = lines.map(({ time, frame, end, ...rest }) => ({
      ms: time - header.time,
      ...(frame
        ? {
            frame: {
              ...rest,
              measure: rest.objects[0]?.raw ? "boxes" : "pixels",
              view: { width: rest.width, height: rest.height },
            },
          }
        : rest),
    }));
    assert.deepEqual(await contentOf(STORED), [{ ms: 0, colors: header.colors }, ...expected]);
  });

  it("opens version 1 of a color file, and writes it again as it was", () => {
    const stored = fixture("stored", "colors-v1.json");
    assert.deepEqual(JSON.parse(encodeColorsJson(decodeColorFile(stored).colors)), JSON.parse(stored.toString()));
  });

  it("names the line of any fault in a color file's JSON", () => {
    const lines = fixture("stored", "colors-v1.json").toString().trim().split("\n");
    for (const [index, line] of lines.entries()) {
      for (const fault of ["// note", "NaN", ",,"]) {
        const message = new RegExp(`not valid JSON at line ${index + 1} `);
        assert.throws(() => decodeColorFile(lines.with(index, line + fault).join("\n")), { code: "BAD_FILE", message });
      }
    }
  });

  for (const [how, save] of Object.entries({
    "with a byte-order mark": (text) => `\uFEFF${text}`,
    "with CRLF and blank lines": (text) => `\r\n${text.replaceAll("\n", "\r\n \r\n")}`,
    "with no last line feed": (text) => text.trim(),
    "as UTF-16": (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le"),
    "as big-endian UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  })) {
    it(`reads a recording the same ${how}, from any place`, async () => {
      // The bytes of these two characters hold a UTF-16 line feed between them.
      const text = STORED.replaceAll("sky", "\u0a05\u0100\u0a05");
      const expected = await contentOf(text);
      assert.deepEqual(await contentOf(save(text)), expected);
      const entries = await entriesOf(file("a.jsonl"));
      assert.deepEqual(await entriesOf(file("a.jsonl"), entries[2].next), entries.slice(3));
    });
  }

  it("loses only the last line of a file that was cut anywhere after its header", async () => {
    const [bytes, whole] = [Buffer.from(STORED), await contentOf(STORED)];
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: bytes.indexOf("\n"), max: bytes.length }), async (length) => {
        const wholeLines = bytes.subarray(0, length + 1).filter((byte) => byte === 0x0a).length;
        assert.deepEqual(await contentOf(bytes.subarray(0, length)), whole.slice(0, wholeLines));
      }),
    );
  });

  for (const [what, content, message, name] of [
    ["a line that is no JSON", STORED.replace('"frame":2,', '"frame":2 '), /at line 3. It is not valid JSON/],
    [
      "a field out of range",
      STORED.replace('"slot":1', '"slot":9'),
      /at line 2. slot must be a whole number from 1 to 8/,
    ],
    ["a newer version", STORED.replace('"version":1', '"version":2'), /format version is 2.*update the package/],
    ["another kind of file", '{"ms":0}\n', /at line 1. It is not the header/],
    ["an empty file", "", /The file is empty/],
    ["a legacy code page", Buffer.from(STORED, "latin1"), /at line 1. .* save the file as UTF-8/],
    ["an endless line", `${STORED}${"x".repeat(2e6)}`, /at line 7. The line is over 1 MB/],
    ["a cut-off .trk", TRK.subarray(0, 20), /at byte 16. The file ends inside a packet/, "a.trk"],
    ["a .trk with a wrong count", Buffer.concat([TRK.subarray(0, 16), Buffer.of(9)]), /at byte 16. .* not 9/, "a.trk"],
  ]) {
    it(`names the place and the cause of ${what}`, () =>
      assert.rejects(entriesOf(saved(content, name)), { code: "BAD_FILE", message }));
  }

  it("gives entries or BAD_FILE for any damage to either format", async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(Buffer.from(STORED), TRK.subarray(0, 160)),
        fc.nat(),
        fc.nat(255),
        (good, at, byte) =>
          entriesOf(saved(Buffer.from(good).fill(byte, at % good.length, (at % good.length) + 1))).then(
            (entries) => entries.every(({ ms }) => ms >= 0),
            ({ code, message }) => code === "BAD_FILE" && /at (line|byte) \d+/.test(message),
          ),
      ),
    );
  });

  it("reads AVRcamVIEW's .trk at 30 frames a second, and writes the same bytes again", async () => {
    const entries = await entriesOf(fixturePath("firmware", "tracking.trk"));
    assert.deepEqual(
      [Math.round(entries[30].ms), entries[0].frame.objects[0].color, entries[0].frame.objects[0].raw],
      [1000, "color3", [135, 11, 166, 15]],
    );
    assert.deepEqual(Buffer.concat(entries.map(({ frame }) => encodeTrk(frame, 7))), TRK);
  });

  it("fits the precise engine's frames to the sensor for a .trk", async () => {
    const { frame } = (await contentOf(STORED))[4];
    assert.deepEqual([...encodeTrk(frame, 7)], [1, 0, 107, 80, 147, 100]);
  });

  it("finds the frame that stands at any time of a long recording, and pages on from there", async () => {
    const [path, pages] = [saved(recordingOf(5000, 10)), new RecordingPages()];
    await fc.assert(
      fc.asyncProperty(fc.nat(49_990), async (ms) => {
        const { frames, untilMs, durationMs } = await pages.at(path, MEANING, ms);
        assert.deepEqual([frames[0].objects[0].x, durationMs], [Math.floor(ms / 10), 49_990]);
        assert.ok(frames.length <= 150 && (untilMs === frames.at(-1).ms + 10 || frames.at(-1).ms === durationMs));
      }),
      { numRuns: 40, examples: [[0], [620], [49_990]] },
    );
  });

  it("lets no name leave the folder", () => {
    const folder = new RecordingsFolder({ path: file() });
    for (const name of ["../a", "a/b", "a\\b", "/a", "C:a", "..", ".hidden", "a\0b", "NUL", "a".repeat(81), {}]) {
      assert.throws(() => folder.pathOf(name), { code: "INVALID_ARGUMENT" }, `${name}`);
    }
    fc.assert(
      fc.property(fc.string({ unit: fc.constantFrom("a", "é", ".", "/", "\\", " ", "%2f", "-") }), (name) => {
        try {
          return dirname(folder.pathOf(name)) === file();
        } catch ({ code }) {
          return code === "INVALID_ARGUMENT";
        }
      }),
    );
  });
});
