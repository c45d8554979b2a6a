import { once } from "node:events";
import { FRAMES_PER_SECOND, Scene } from "./scene";
import type { OpenSource } from "./source";

export const openScene: OpenSource = (_fields, { sceneSize, sendsImages }) => ({
  async run(deliver, signal): Promise<void> {
    const scene = new Scene(sceneSize);
    // A feed copies raw pixels as it takes them, so one canvas will do unless a flow gets it too.
    const canvas = sendsImages ? undefined : scene.paint();
    const show = (): void => void deliver(scene.paint(canvas));
    const timer = setInterval(show, 1000 / FRAMES_PER_SECOND);
    show();
    await once(signal, "abort");
    clearInterval(timer);
  },
});
