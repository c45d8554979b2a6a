import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { createServer as createTlsServer } from "node:tls";
import { openCamera } from "../../src";
import { jpeg, png, red, twoBoxes } from "../support/fixtures";
import { listen, needs, useCleanup, useFolder } from "../support/machine";
import { useRunningClock } from "../support/running-clock";
import { eventually } from "../support/waiting";

describe("a cheap network camera", () => {
  const cleanUp = useCleanup();
  const clock = useRunningClock();
  let file;
  before(async () => {
    file = await jpeg(twoBoxes());
  });

  const bytesOf = (...parts) =>
    Buffer.concat(parts.map((part) => (typeof part === "string" ? Buffer.from(part, "latin1") : part)));
  const OK = "HTTP/1.1 200 OK\r\n";

  /** `answer` gets the socket and the request's text. */
  async function watch(answer, { address = (place) => `http://${place}/cam`, tls, ...settings } = {}) {
    const requests = [];
    const serve = (socket) => {
      cleanUp(() => socket.destroy());
      socket
        .on("error", () => {})
        .once("data", (text) => answer(socket, requests[requests.push(text.toString("latin1")) - 1]));
    };
    const server = tls ? createTlsServer(tls, serve) : createServer(serve);
    cleanUp(() => server.close());
    const camera = openCamera({
      source: "url",
      url: address(`127.0.0.1:${await listen(server)}`),
      pollInterval: 20,
      staleAfter: 0,
      colors: [red],
      ...settings,
    });
    cleanUp(() => camera.close());
    const problems = [];
    camera.on("problem", ({ message }) => problems.push(message)).holdTracking();
    const givesPictures = async () => {
      await eventually(() => camera.status().frames >= 3 || problems[0]);
      assert.deepEqual([camera.status().objectsInView, problems], [1, []]);
    };
    return { camera, requests, problems, givesPictures, problem: () => eventually(() => problems[0]) };
  }

  const streams = (head, partOf) => (socket) => {
    socket.write(head, "latin1");
    const timer = setInterval(() => socket.write(partOf()), 20);
    socket.on("close", () => clearInterval(timer));
  };
  const part = (picture = file) =>
    bytesOf("--a\r\nContent-Type: image/jpeg\r\nContent-Length: 7\r\n\r\n", picture, "\r\n");
  const chunk = (bytes) => bytesOf(`${bytes.length.toString(16)}\r\n`, bytes, "\r\n");
  const chunkedPart = () => bytesOf(chunk(part().subarray(0, 700)), chunk(part().subarray(700)));

  for (const [how, answer] of Object.entries({
    "a header with no colon, and one with a space in its name": streams(
      `${OK}Sat Jan 1\r\nCache Control: no\r\n\r\n`,
      part,
    ),
    "a stream labelled as bytes": streams(`${OK}Content-Type: application/octet-stream\r\n\r\n`, part),
    "a stream labelled as one short JPEG": streams(`${OK}Content-Type: image/jpeg\r\nContent-Length: 0\r\n\r\n`, part),
    "bare JPEGs with no head": streams("", () => file),
    "line feeds alone": streams("HTTP/1.0 200\nServer: x\n\n", part),
    "chunks that it does not announce": streams(`${OK}\r\n`, chunkedPart),
    "no chunks where it announces them": streams(`${OK}Transfer-Encoding: chunked\r\n\r\n`, part),
    "a stream with no end markers": streams(`${OK}\r\n`, () => part(file.subarray(0, -2))),
    "a JPEG labelled as a stream": (socket) =>
      socket.end(bytesOf(`${OK}Content-Type: multipart/x-mixed-replace\r\n\r\n`, file)),
    "a JPEG with too short a length": (socket) => socket.end(bytesOf(`${OK}Content-Length: 100\r\n\r\n`, file)),
    "a JPEG with too long a length": (socket) => socket.end(bytesOf(`${OK}Content-Length: 999999999\r\n\r\n`, file)),
    "a JPEG with no end marker": (socket) =>
      socket.write(bytesOf(`${OK}Content-Length: ${file.length - 2}\r\n\r\n`, file.subarray(0, -2))),
    "a JPEG right after its last header": (socket) => socket.end(bytesOf(`${OK}Server: x\r\n`, file)),
    "a PNG labelled as text": async (socket) =>
      socket.end(bytesOf(`${OK}Content-Type: text/html\r\n\r\n`, await png(twoBoxes()))),
  })) {
    it(`gives pictures when it sends ${how}`, async () => (await watch(answer)).givesPictures());
  }

  it("gives pictures when it sends a JPEG with no length, and no hang-up", async () => {
    const answer = (socket) => socket.write(bytesOf(`${OK}\r\n`, file));
    const { camera, problems, givesPictures } = await watch(answer);
    await clock.hurry(200, () => camera.status().frames >= 3 || problems[0]);
    await givesPictures();
  });

  it("gives no picture that lacks its last rows", async () => {
    const { camera, problem } = await watch(streams(`${OK}\r\n`, () => part(file.subarray(0, -300))));
    assert.match(await problem(), /cut off/);
    assert.equal(camera.status().frames, 0);
  });

  for (const hangsUp of [false, true]) {
    it(`is told that no picture came when its parts hold H.264${hangsUp ? " and it hangs up" : ""}`, async () => {
      const h264 = () => part(Buffer.from("0000000167ffd8ffda0002aabbffd9", "hex"));
      const answer = hangsUp ? (socket) => socket.end(bytesOf(`${OK}\r\n`, h264())) : streams(`${OK}\r\n`, h264);
      const { problems } = await watch(answer);
      await clock.hurry(500, () => problems[0]);
      assert.match(problems[0], /no picture came/);
    });
  }

  it("is waited for as long as its poll interval, if that is over 10 s", async () => {
    const answerLate = (socket) => {
      clock.skip(15_000);
      socket.end(bytesOf(`${OK}\r\n`, file));
    };
    const { camera, problems } = await watch(answerLate, { pollInterval: 60_000 });
    await eventually(() => camera.status().objectsInView === 1 || problems[0]);
    assert.deepEqual(problems, []);
  });

  /** A login as RFC 7616 has it, whose nonce wears out with each use. */
  function digestOnly(algorithm, password, qop = "auth") {
    const hash = (...parts) =>
      createHash(algorithm.replace("-", "").toLowerCase()).update(parts.join(":")).digest("hex");
    let nonce = 0;
    return (socket, request) => {
      const given = Object.fromEntries(
        [...request.matchAll(/(\w+)="?([^",\r]*)/g)].map(([, key, value]) => [key, value]),
      );
      const expected = hash(
        hash("me", "a, b", password),
        nonce,
        ...(qop ? [given.nc, given.cnonce, qop] : []),
        hash("GET", "/cam"),
      );
      if (given.response === expected) {
        nonce++;
        return socket.end(bytesOf(`${OK}\r\n`, file));
      }
      const digest = `Digest realm="a, b", nonce="${nonce}", algorithm=${algorithm}${qop && `, qop="${qop}"`}`;
      socket.end(`HTTP/1.1 401 No\r\nWWW-Authenticate: Basic realm="x"\r\nWWW-Authenticate: ${digest}\r\n\r\n`);
    };
  }

  for (const [algorithm, password, qop] of [
    ["MD5", "50%a^b", "auth"],
    ["SHA-256", "ab#cd", "auth"],
    ["MD5", "pä/ss?@1", ""],
  ]) {
    it(`takes a ${algorithm} digest login with ${password} typed in the address, and never gets the password itself`, async () => {
      const { givesPictures, requests } = await watch(digestOnly(algorithm, password, qop), {
        address: (place) => `http://me:${password}@${place}/cam`,
      });
      await givesPictures();
      assert.doesNotMatch(requests.join(), /Basic/);
    });
  }

  for (const challenge of ['Digest realm="a",\r\n nonce="1",\r\n\tqop="auth"', 'Digest nonce="1", algorithm=SHA-1']) {
    it(`never gets the password itself after the challenge ${JSON.stringify(challenge)}`, async () => {
      const answer = (socket) => socket.end(`HTTP/1.1 401 No\r\nWWW-Authenticate: ${challenge}\r\n\r\n`);
      const { requests, problem } = await watch(answer, { user: "me", password: "secret" });
      assert.match(await problem(), challenge.includes("SHA") ? /kind of digest/ : /refused the login/);
      assert.doesNotMatch(requests.join(), /Basic/);
    });
  }

  describe("that speaks RTSP", () => {
    needs("ffmpeg");

    for (const [algorithm, password, cause] of [
      ["SHA-256", "secret", /knows only MD5/],
      ["MD5", "#".repeat(64), /too long for ffmpeg/],
      ["MD5", "!".repeat(64), /Correct the user name/],
    ]) {
      it(`tells the true cause when ${algorithm} refuses ${password.slice(0, 6)}`, async () => {
        const refuse = (socket, request) => {
          const challenge = `WWW-Authenticate: Digest realm="a", nonce="1", algorithm="${algorithm}"`;
          socket.write(`RTSP/1.0 401 Unauthorized\r\n${/CSeq: \d+/.exec(request)}\r\n${challenge}\r\n\r\n`);
          socket.once("data", (next) => refuse(socket, String(next)));
        };
        const { problem } = await watch(refuse, { address: (place) => `rtsp://${place}/`, user: "me", password });
        assert.match(await problem(), cause);
      });
    }
  });

  it("gets three wrong logins, and then a long pause", async () => {
    const { requests, problem } = await watch(digestOnly("MD5", "right"), { user: "me", password: "wrong" });
    const logins = () => requests.filter((request) => request.includes("Authorization")).length;
    assert.match(await problem(), /refused the login/);
    await eventually(() => clock.hasWaitOf(600_000));
    assert.equal(logins(), 3);
    clock.skip(600_000);
    await eventually(() => logins() === 4);
  });

  describe("with a certificate of its own", () => {
    needs("openssl");
    const path = useFolder();

    it("is refused with the cause and the cure, and read with verifyCertificate off", async () => {
      const options = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=camera".split(" ");
      execFileSync("openssl", [...options, "-keyout", path("key"), "-out", path("cert")], { stdio: "ignore" });
      const tls = { key: readFileSync(path("key")), cert: readFileSync(path("cert")) };
      const at = (protocol, more) =>
        watch(streams(`${OK}\r\n`, part), { tls, address: (place) => `${protocol}://${place}/`, ...more });
      for (const protocol of ["https", "rtsps"])
        assert.match(await (await at(protocol)).problem(), /certificate .*self.signed.* \(verifyCertificate\)/);
      await (await at("https", { verifyCertificate: false })).givesPictures();
    });
  });
});
