import assert from "node:assert/strict";
import { createServer } from "node:http";
import { HttpCamera } from "../../src/virtual-cam/http/http-camera";
import { LoginGuard } from "../../src/virtual-cam/http/login-guard";
import { Relay } from "../../src/virtual-cam/http/relay";
import { listen, useCleanup } from "../support/machine";

describe("the relay between ffmpeg and a camera", () => {
  const cleanUp = useCleanup();

  it("fetches what a playlist names, and nothing that another program asks for", async () => {
    const requests = [];
    const server = createServer(({ url }, response) => {
      requests.push(url);
      response.end(url === "/list" ? "#EXTM3U\n#EXTINF:1,\na.ts\n" : "video");
    });
    cleanUp(() => server.close().closeAllConnections());
    const url = new URL(`http://127.0.0.1:${await listen(server)}/list`);
    const relay = new Relay(new HttpCamera({ url, timeout: 30_000 }, new LoginGuard(url)));
    cleanUp(() => relay.close());
    const textOf = async (address) => (await fetch(address)).text();

    const part = (await textOf(await relay.open())).trim().split("\n").at(-1);
    assert.equal(await textOf(part), "video");
    const [, signature, target] = new URL(part).pathname.split("/");
    const other = Buffer.from(new URL("/settings", url).href).toString("base64url");
    for (const path of [`${signature}/${other}/part.ts`, `wrong/${target}/part.ts`, "/-/video", ""])
      assert.equal((await fetch(`${relay.origin}/${path}`)).status, 403, path);
    assert.deepEqual(requests, ["/list", "/a.ts"]);
  });
});
