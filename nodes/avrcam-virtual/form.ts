import { check, choice, field, heading, type Row, tip } from "../common/form-rows";

const DEVICE = { when: "source=device" };
const ADDRESS = { when: "source=url" };
const FILE = { when: "source=file" };
const MESSAGES = { when: "source=messages" };

export const rows: Row[] = [
  choice("source", "picture-o"),
  check("mjpeg", MESSAGES),
  choice("found", "camera", { ...DEVICE, id: "avrcam-virtual-found" }),
  field("device", "pencil", { when: "source=device found=other" }),
  tip(undefined, { ...DEVICE, id: "avrcam-virtual-found-tip" }),
  field("captureSize", "expand", DEVICE),
  field("frameRate", "tachometer", DEVICE),
  field("url", "globe", ADDRESS),
  field("user", "user", ADDRESS),
  field("password", "lock", { ...ADDRESS, type: "password" }),
  check("verifyCertificate", ADDRESS),
  field("pollInterval", "refresh", ADDRESS),
  field("file", "file-video-o", FILE),
  check("loop", FILE),
  heading("picture"),
  choice("rotate", "repeat"),
  check("mirror"),
  field("maxWidth", "arrows-h"),
  field("minArea", "square-o"),
  heading("timing"),
  field("staleAfter", "clock-o"),
  field("timeout", "hourglass-half", { when: "source=device|url|file" }),
  field("backlog", "inbox", MESSAGES),
  heading("serve"),
  choice("serve", "exchange"),
  field("serveHost", "server", { when: "serve=tcp" }),
  field("servePort", "random", { when: "serve=tcp" }),
  field("servePath", "usb", { when: "serve=serial" }),
];
