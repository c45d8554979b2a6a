import { SENSOR_SWITCHES } from "../../src/core/protocol/registers";
import { check, choice, field, heading, type Row, slot, tip } from "../common/form-rows";

const SERIAL = { when: "connection=serial" };
const TCP = { when: "connection=tcp" };
const REAL = { when: "connection=serial|tcp" };
const LIVE = { when: "connection=serial|tcp|virtual" };
const REPLAY = { when: "connection=replay" };

export const rows: Row[] = [
  choice("connection", "plug"),
  field("path", "usb", SERIAL),
  field("baudRate", "tachometer", SERIAL),
  field("host", "server", TCP),
  field("port", "random", TCP),
  choice("mode", "sliders", REAL),
  check("passive", REAL),
  choice("engine", "cog", { when: "connection=virtual" }),
  check("scene", { when: "connection=virtual" }),
  check("faithful", { when: "connection=virtual engine=firmware" }),
  field("recording", "film", REPLAY),
  field("speed", "forward", REPLAY),
  check("loop", REPLAY),
  heading("colors"),
  slot("avrcam-config-colors"),
  tip(undefined, { id: "avrcam-config-first-write" }),
  tip("colorsTip"),
  heading("sensor", LIVE),
  ...SENSOR_SWITCHES.map((key) =>
    choice(key, "adjust", {
      ...(key === "fluorescentFilter" ? REAL : LIVE),
      id: `avrcam-config-${key}`,
      from: "sensor",
    }),
  ),
  tip("sensorTip", { when: "connection=virtual" }),
  heading("geometry"),
  field("fieldOfView", "eye"),
  field("lag", "arrows-h", { when: "connection=serial|tcp|replay or engine=firmware" }),
];
