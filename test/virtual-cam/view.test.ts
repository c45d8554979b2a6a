import assert from "node:assert/strict";
import { createCamera } from "../../src/open-camera";
import { BLUE, GREEN, paint, pixelAt, RED, red } from "../support/fixtures";
import { useCleanup } from "../support/machine";
import { eventually } from "../support/waiting";

const filled = (ground) => paint([], { ground });

describe("a virtual camera's view", () => {
  const cleanUp = useCleanup();

  function open() {
    const camera = createCamera({ engine: "precise", colors: [red] });
    cleanUp(() => camera.close());
    return { camera, feed: camera.view.addFeed({ name: "test", fields: { staleAfter: 0 } }) };
  }

  it("leaves a snapshot's pixels alone while later pictures come", async () => {
    const { camera, feed } = open();
    await feed.push(filled(RED));
    const { picture } = await camera.snapshot();
    for (const ground of [GREEN, BLUE, GREEN]) await feed.push(filled(ground));
    assert.deepEqual(pixelAt(picture, 5, 5), RED);
  });

  it("gets back the picture that a guest's pictures have hidden", async () => {
    const { camera, feed } = open();
    await feed.push(filled(RED));
    const guest = camera.view.addGuest();
    for (const ground of [GREEN, BLUE, GREEN]) await guest.push(filled(ground));
    await guest.close();
    await eventually(() => camera.status().hasPicture);
    assert.deepEqual(pixelAt((await camera.snapshot()).picture, 5, 5), RED);
  });
});
