import { once } from "node:events";
import { FRAMES_PER_SECOND, Scene } from "./scene";
import type { OpenSource } from "./source";

export const openScene: OpenSource = (_fields, { sceneSize }) => ({
  async run(deliver, signal): Promise<void> {
    const scene = new Scene(sceneSize);
    const show = (): void => void deliver(scene.paint());
    const timer = setInterval(show, 1000 / FRAMES_PER_SECOND);
    show();
    await once(signal, "abort");
    clearInterval(timer);
  },
});
