import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import promises from "node:fs/promises";
import { dirname } from "node:path";
import { mock } from "node:test";
import fc from "fast-check";
import { decodeTotals, TotalsFile } from "../../src/core/zones/totals-file";
import { fixture } from "../support/fixtures";
import { useFolder } from "../support/machine";

const STORED = fixture("stored", "totals-v1.json");
const savedWith = (forward) => ({
  revision: 44,
  totals: { forward, backward: 2, counts: { red: { forward, backward: 2 } } },
});

describe("a line's file of totals", () => {
  const path = useFolder();
  afterEach(() => mock.restoreAll());

  it("opens version 1, also after a Windows editor, and writes it alike", async () => {
    for (const bytes of [STORED, Buffer.from(`\ufeff${STORED}`), Buffer.from(`\ufeff${STORED}`, "utf16le")])
      assert.deepEqual(decodeTotals(bytes), savedWith(41));
    const file = new TotalsFile({ path: path() }, "abc");
    await file.load();
    await Promise.all([39, 40, 41].map((forward) => file.save(savedWith(forward))));
    assert.deepEqual(readFileSync(file.path), STORED);
  });

  it("never takes a file that was cut off for a total", () => {
    fc.assert(
      fc.property(fc.nat(STORED.length - 2), (length) => {
        assert.throws(() => decodeTotals(STORED.subarray(0, length)));
      }),
    );
  });

  it("keeps any id inside its folder, and ids apart that differ in letter case", () => {
    fc.assert(fc.property(fc.string(), (id) => dirname(new TotalsFile({ path: path() }, `../${id}`).path) === path()));
    assert.notEqual(...["Gate", "gate"].map((id) => new TotalsFile({ path: path() }, id).path.toLowerCase()));
  });

  it("sets a damaged file aside, and never writes over one of a later version", async () => {
    const later = `${STORED}`.replace('"version":1', '"version":2');
    for (const [id, content, cause] of [
      ["a", "{", /is damaged.*was kept as/],
      ["b", later, /update node-red-contrib-avrcam/],
    ]) {
      const file = new TotalsFile({ path: path() }, id);
      writeFileSync(file.path, content);
      await assert.rejects(file.load(), cause);
      await file.save(savedWith(41));
      assert.deepEqual(await file.load(), savedWith(41));
    }
    const contents = readdirSync(path()).map((name) => readFileSync(path(name), "utf8"));
    assert.deepEqual(contents, [`${STORED}`, "{", later]);
  });

  it("changes nothing in a read-only folder, and still hands its totals on", async () => {
    writeFileSync(path("a.json"), STORED);
    writeFileSync(path("b.json"), "{");
    const [whole, damaged, missing] = ["a", "b", "c"].map(
      (id) => new TotalsFile({ path: path(), isReadOnly: true }, id),
    );
    assert.deepEqual([await whole.load(), await missing.load()], [savedWith(41), undefined]);
    await assert.rejects(damaged.load(), /left as it is/);
    for (const file of [whole, damaged, missing]) {
      await file.save(savedWith(42));
      assert.deepEqual(await file.load(), savedWith(42));
    }
    assert.deepEqual(
      readdirSync(path()).map((name) => [name, readFileSync(path(name), "utf8")]),
      [
        ["a.json", `${STORED}`],
        ["b.json", "{"],
      ],
    );
  });

  const refuse = (method, code, times) =>
    mock.method(promises, method, () => Promise.reject(Object.assign(new Error(code), { code })), { times });

  it("waits for another program to let go of the file, as Windows demands", async () => {
    const file = new TotalsFile({ path: path() }, "abc");
    await file.load();
    const renames = refuse("rename", "EPERM", 2);
    await file.save(savedWith(41));
    const reads = refuse("readFile", "EBUSY", 2);
    assert.deepEqual(await file.load(), savedWith(41));
    assert.deepEqual([readFileSync(file.path), renames.mock.callCount(), reads.mock.callCount()], [STORED, 2, 2]);
  });

  it("gives the cure that fits the refusal", async () => {
    const file = new TotalsFile({ path: path() }, "abc");
    await file.load();
    for (const [code, cure] of [
      ["EPERM", /totals\. Close the program that has the file open/],
      ["ENOSPC", /totals\. Free some space\.$/],
      ["EACCES", /totals\. Let Node-RED write there\.$/],
    ]) {
      refuse("rename", code, Infinity);
      await assert.rejects(file.save(savedWith(41)), cure);
      mock.restoreAll();
    }
  });
});
