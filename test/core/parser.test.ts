import assert from "node:assert/strict";
import fc from "fast-check";
import { encodeDumpLine, encodePacket } from "../../src/core/protocol/messages";
import { Parser } from "../../src/core/protocol/parser";
import { bursts, cameraBytes, chunked, fixture } from "../support/fixtures";

/** The messages, with each run of garbage as one. */
function parse(chunks, parser = new Parser()) {
  const messages = [];
  for (const message of chunks.flatMap((chunk) => parser.push(chunk))) {
    const last = messages.at(-1);
    if (message.type === "garbage" && last?.type === "garbage") last.bytes = Buffer.concat([last.bytes, message.bytes]);
    else messages.push(message);
  }
  return messages;
}

const ofType = (messages, type) => messages.filter((message) => message.type === type);
const typesOf = (...parts) => parse([Buffer.concat(parts.map((part) => Buffer.from(part)))]).map(({ type }) => type);

const lengths = fc.array(fc.integer({ min: 1, max: 400 }), { minLength: 1, maxLength: 12 });
const ordered = (max) => fc.tuple(fc.nat(max), fc.nat(max)).map((pair) => pair.sort((a, b) => a - b));
const object = fc
  .tuple(fc.integer({ min: 1, max: 8 }), ordered(176), ordered(143))
  .map(([slot, [left, right], [top, bottom]]) => ({ slot, corners: [left, top, right, bottom] }));
const packet = fc.array(object, { minLength: 1, maxLength: 8 });
// Mostly the bytes that can start or continue a message, which is where a parser goes wrong.
const garbage = fc
  .array(fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from("\n\v\r\x0f\0\x01\x02\x08ACKNVRXT"), 0xff)), {
    maxLength: 300,
    size: "max",
  })
  .map((bytes) => Buffer.from(bytes));

describe("the parser", () => {
  describe("on what firmware 1.4 sent", () => {
    it("reads the replies and the version line", () => {
      const said = parse([cameraBytes("commands.jsonl")]).map(({ type, text }) => text ?? type);
      assert.equal(said.join(), "ack,ack,AVRcam v1.4,ack,nck,nck,nck,ack,ack,ack,nck,ack,nck,nck,ack");
    });

    it("reads the packets that AVRcamVIEW read, with replies between them", () => {
      const messages = parse([cameraBytes("tracking.jsonl")]);
      const bodies = ofType(messages, "packet").map(({ objects }) => encodePacket(objects).subarray(1, -1));
      assert.deepEqual(Buffer.concat(bodies), fixture("firmware", "tracking.trk"));
      assert.deepEqual(
        messages.map(({ type }) => type).filter((type) => type !== "packet"),
        ["ack", "ack", "version", "ack", "ack"],
      );
      assert.deepEqual(messages[1].objects[0], { slot: 3, corners: [0x87, 0x0b, 0xa6, 0x0f] });
    });

    for (const [name, strays] of [
      ["snapshot.jsonl", ""],
      ["snapshot-interrupted.jsonl", "ACK\r"],
    ]) {
      it(`reads all 72 lines of ${name}`, () => {
        const messages = parse([cameraBytes(name)]);
        assert.deepEqual(
          ofType(messages, "line").map(({ number }) => number),
          [...Array(72).keys()],
        );
        assert.equal(
          ofType(messages, "garbage")
            .map(({ bytes }) => bytes)
            .join(""),
          strays,
        );
      });
    }

    for (const name of ["commands.jsonl", "tracking.jsonl", "snapshot.jsonl", "snapshot-interrupted.jsonl"]) {
      it(`reads ${name} the same at any chunking`, () => {
        const bytes = cameraBytes(name);
        const whole = parse([bytes]);
        assert.deepEqual(parse(chunked(bytes, [1])), whole);
        assert.deepEqual(
          parse(
            bursts(name)
              .filter(({ from }) => from === "camera")
              .map((burst) => burst.bytes),
          ),
          whole,
        );
        fc.assert(
          fc.property(lengths, (sizes) => assert.deepEqual(parse(chunked(bytes, sizes)), whole)),
          { numRuns: 25 },
        );
      });
    }
  });

  const outOfRange = {
    "no objects and no end": [0x0a, 0, 0xfe],
    "nine objects": [0x0a, 9, ...Array(9).fill([0, 20, 20, 30, 30]).flat(), 0xff],
    "color 8": [0x0a, 1, 8, 20, 20, 30, 30, 0xff],
    "x beyond 176": [0x0a, 1, 0, 20, 20, 177, 30, 0xff],
    "y beyond 143": [0x0a, 1, 0, 20, 20, 30, 144, 0xff],
    "left beyond right": [0x0a, 1, 0, 40, 20, 30, 30, 0xff],
    "top below bottom": [0x0a, 1, 0, 20, 40, 30, 30, 0xff],
    "a wrong end byte": [0x0a, 1, 0, 20, 20, 30, 30, 0xfe],
  };
  for (const [fault, bytes] of Object.entries(outOfRange)) {
    it(`never emits a packet with ${fault}`, () => assert.deepEqual(typesOf(bytes, "ACK\r"), ["garbage", "ack"]));
  }

  it("reads a packet with no objects, which the camera's manual allows", () =>
    assert.deepEqual(typesOf([0x0a, 0, 0xff], "ACK\r"), ["packet", "ack"]));

  it("takes a line's ends in any order in line mode", () => {
    const parser = Object.assign(new Parser(), { expectsLines: true });
    assert.deepEqual(parser.push(Buffer.of(0x0a, 1, 0, 90, 100, 20, 5, 0xff))[0].objects, [
      { slot: 1, corners: [90, 100, 20, 5] },
    ]);
  });

  it("reads an NXTCam's version line", () =>
    assert.equal(parse([Buffer.from("NXTCam V3.1\r")])[0].text, "NXTCam V3.1"));

  it("finds a reply behind a version line that lost its end", () =>
    assert.deepEqual(typesOf("AVRcam v1", "ACK\r"), ["garbage", "ack"]));

  it("drops a dump line that lost a byte, and reads the next", () => {
    const line = encodeDumpLine({ number: 11, data: Buffer.alloc(176, 0x33) });
    assert.deepEqual(typesOf(line.subarray(0, 50), line.subarray(51), line), ["garbage", "line"]);
  });

  it("accounts for every byte of any input, the same at any chunking, and holds less than one dump line", () => {
    fc.assert(
      fc.property(fc.array(fc.oneof(garbage, packet.map(encodePacket))), lengths, (parts, sizes) => {
        const bytes = Buffer.concat(parts);
        const parser = new Parser();
        const messages = parse(chunked(bytes, sizes), parser);
        assert.deepEqual(messages, parse([bytes]));
        assert.ok(parser.heldBytes < 179);
        assert.deepEqual(
          Buffer.concat(messages.map((message) => message.bytes)),
          bytes.subarray(0, bytes.length - parser.heldBytes),
        );
      }),
    );
  });

  it("holds less than one dump line of a message that never ends", () => {
    for (const start of ["\v\x01", "AVR"]) {
      const parser = new Parser();
      for (const byte of Buffer.from(start + "x".repeat(1000))) {
        parser.push(Buffer.of(byte));
        assert.ok(parser.heldBytes < 179);
      }
    }
  });

  it("emits again by the second good packet after any garbage", () => {
    const cutOff = fc.tuple(packet, fc.nat(42)).map(([objects, length]) => encodePacket(objects).subarray(0, length));
    fc.assert(
      fc.property(garbage, cutOff, packet, packet, (noise, stump, first, second) => {
        const messages = parse([noise, stump, encodePacket(first), encodePacket(second)]);
        assert.deepEqual(messages.at(-1).objects, second);
      }),
      { numRuns: 2000 },
    );
  });
});
