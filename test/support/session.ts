import assert from "node:assert/strict";
import { Cable, cameraOn } from "./cable";
import { useClock } from "./clock";

/** A fake clock and a cable for each test. Afterward, no hazard may have been met and no timer may be left. */
export function useSession() {
  const cameras = [];
  const session = {
    open(options) {
      session.camera = cameraOn(session.cable, options);
      cameras.push(session.camera);
      return session.camera;
    },
    /** Opens a camera, waits until it reports objects, and forgets what it took to get there. */
    async track(options) {
      const camera = session.open(options);
      camera.holdTracking();
      await session.untilSeeing();
      session.cable.sent.length = 0;
      camera.seen.states.length = 0;
      return camera;
    },
    untilSeeing: (limit) => session.clock.until(() => session.camera.status().objectsInView > 0, limit),
    untilState: (state, limit) => session.clock.until(() => session.camera.status().state === state, limit),
    emptyFrames: () => session.camera.seen.frames.filter(({ objects }) => objects.length === 0).length,
  };
  let leftovers;
  afterEach(async () => {
    await session.clock.settle(Promise.all(cameras.splice(0).map((camera) => camera.close())));
    session.cable.device.powerOff();
    leftovers = {
      hazards: [...session.cable.device.hazards],
      timers: session.clock.timers(),
      link: session.cable.events,
    };
  });
  session.clock = useClock();
  afterEach(() => assert.deepEqual(leftovers, { hazards: [], timers: 0, link: undefined }));
  beforeEach(() => {
    session.cable = new Cable();
  });
  return session;
}
