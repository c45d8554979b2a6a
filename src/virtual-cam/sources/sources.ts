import { openDevice } from "./device-source";
import { openFile } from "./file-source";
import { openScene } from "./scene";
import type { SourceName } from "./settings";
import type { OpenSource } from "./source";
import { openUrl } from "./url-source";

export const SOURCES: Record<SourceName, OpenSource> = {
  messages: () => ({}),
  scene: openScene,
  url: openUrl,
  device: openDevice,
  file: openFile,
};
