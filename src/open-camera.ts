import { type Fields, isUnset, readBoolean, readChoice, readFields, readText } from "./base/validate";
import type { Camera } from "./core/camera/camera";
import { ColorSet } from "./core/colors/color-set";
import type { Connector } from "./core/link/link";
import { serialConnector } from "./core/link/serial";
import { tcpConnector } from "./core/link/tcp";
import { RecordingsFolder } from "./core/recordings/folder";
import { ReplayCamera } from "./core/recordings/replay-camera";
import { ProtocolCamera } from "./core/session/protocol-camera";
import { FIRMWARE_PATIENCE } from "./core/session/timing";
import { type CameraSettings, readSetting } from "./settings";
import { FirmwareCamera } from "./virtual-cam/cameras/firmware-camera";
import { PreciseCamera } from "./virtual-cam/cameras/precise-camera";
import type { ShowableCamera } from "./virtual-cam/view/view";
import { DEFAULT_COLORS } from "./vision/color/color";
import { readMarkers } from "./vision/color/markers";

function openReal(connector: Connector, fields: Fields): Camera {
  return new ProtocolCamera({
    connector,
    patience: FIRMWARE_PATIENCE,
    passive: readBoolean(fields.passive, "passive", false),
    colors: readSetting.colors(fields.colors),
    sensor: readSetting.sensor(fields.sensor),
    lag: readSetting.lag(fields.lag),
    mode: readSetting.mode(fields.mode),
  });
}

function openEngine(fields: Fields): PreciseCamera | FirmwareCamera {
  const given = readSetting.colors(fields.colors);
  const colors = given.colors.length > 0 ? given : ColorSet.read(DEFAULT_COLORS);
  if (readChoice(fields.engine, "engine", ["firmware", "precise"]) === "precise")
    return new PreciseCamera(colors, readSetting.sensor(fields.sensor));
  return new FirmwareCamera({
    colors,
    sensor: readSetting.sensor(fields.sensor),
    lag: readSetting.lag(fields.lag),
    faithful: readBoolean(fields.faithful, "faithful", false),
  });
}

function openVirtual(fields: Fields): Camera {
  const allowsScene = readBoolean(fields.scene, "scene", true);
  const camera = openEngine(fields);
  camera.view.allowScene(allowsScene);
  return camera;
}

function openReplay(fields: Fields): Camera {
  const path = readText(fields.recordingsFolder ?? ".", "recordingsFolder", "a folder's path");
  return new ReplayCamera({
    path: new RecordingsFolder({ path }).locate(readSetting.recording(fields.recording)),
    loop: readBoolean(fields.loop, "loop", false),
    speed: readSetting.speed(fields.speed),
    colors: readSetting.colors(fields.colors),
    lag: readSetting.lag(fields.lag),
  });
}

function connectedTo(fields: Fields): Camera {
  const connection = readChoice(fields.connection, "connection", ["virtual", "serial", "tcp", "replay"]);
  if (connection === "virtual") return openVirtual(fields);
  if (connection === "replay") return openReplay(fields);
  const owner = fields.name ? `the camera "${fields.name}"` : "another camera";
  const connector =
    connection === "serial"
      ? serialConnector(readSetting.path(fields.path), readSetting.baudRate(fields.baudRate), owner)
      : tcpConnector(readSetting.host(fields.host), readSetting.port(fields.port), owner);
  return openReal(connector, fields);
}

/** A camera as `openCamera` gives it, except that a virtual one looks at nothing yet. */
export function createCamera(fields: Fields): ShowableCamera {
  const markers = readMarkers(fields.markers);
  return Object.assign(connectedTo(fields), { markers });
}

/**
 * Gives a camera that connects, and reconnects, by itself; commands wait for it. Throws if a setting is wrong.
 * Call `close()` when done, or the process stays alive.
 */
export function openCamera(settings: CameraSettings = {}): Camera {
  const fields = readFields(settings, "The camera's settings", '{connection: "serial", path: "/dev/ttyUSB0"}');
  const source = isUnset(fields.source)
    ? undefined
    : readChoice(fields.source, "source", ["scene", "device", "url", "file"]);
  const camera = createCamera(source ? { ...fields, engine: fields.engine ?? "precise" } : fields);
  if (!camera.view) return camera;
  try {
    if (source) camera.view.addFeed({ name: settings.name ?? "the camera", fields, credentials: fields });
    else camera.view.settle();
    return camera;
  } catch (thrown) {
    void camera.close();
    throw thrown;
  }
}
