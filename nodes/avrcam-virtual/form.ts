import { check, choice, field, heading, NAME_AND_CAMERA_ROWS, type Row } from "../common/form-rows";

const ADDRESS = { when: "source=url" };

export const rows: Row[] = [
  ...NAME_AND_CAMERA_ROWS,
  choice("source", "picture-o"),
  check("mjpeg", { when: "source=messages" }),
  field("url", "globe", ADDRESS),
  field("user", "user", ADDRESS),
  field("password", "lock", { ...ADDRESS, type: "password" }),
  field("pollInterval", "refresh", ADDRESS),
  field("backlog", "inbox"),
  field("staleAfter", "clock-o"),
  heading("precise"),
  field("maxWidth", "arrows-h"),
  field("minArea", "square-o"),
  heading("serve"),
  choice("serve", "exchange"),
  field("serveHost", "server", { when: "serve=tcp" }),
  field("servePort", "random", { when: "serve=tcp" }),
  field("servePath", "usb", { when: "serve=serial" }),
];
