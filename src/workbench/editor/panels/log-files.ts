import { decodeText, detectEncoding } from "../../../base/text-encoding";
import { type LogLine, MAX_LOG_LINES } from "../../api";
import { text } from "../kit/text";

export function logAsText(lines: readonly LogLine[]): string {
  const asLine = ({ time, from, text: decoded, hex }: LogLine): string =>
    `${new Date(time).toISOString()} ${from.padEnd("camera".length)} ${decoded}${hex && ` [${hex}]`}\n`;
  return lines.map(asLine).join("");
}

export function logAsXml(lines: readonly LogLine[]): string {
  const log = document.implementation.createDocument(null, "log");
  for (const { time, from, type, text: decoded, hex } of lines) {
    const message = log.createElement("message");
    const attributes = { time: new Date(time).toISOString(), from, type, hex };
    for (const [name, value] of Object.entries(attributes)) if (value) message.setAttribute(name, value);
    message.textContent = decoded;
    log.documentElement.append("\n  ", message);
  }
  log.documentElement.append("\n");
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(log)}\n`;
}

const MAX_LOG_BYTES = 16 * 1024 * 1024;
const LONGEST_LINE = 2000;
const TEXT_LINE = /^(\S+Z) (host|camera) +(.*?)(?: \[([0-9a-f …]+)\])?$/;

type SavedLine = Omit<LogLine, "number">;

function fromText(line: string): SavedLine {
  const [, time = "", from, decoded = line, hex = ""] = TEXT_LINE.exec(line) ?? [];
  return {
    time: Date.parse(time),
    from: from === "host" ? from : "camera",
    type: hex.startsWith("0a") ? "packet" : "text",
    text: decoded,
    hex,
  };
}

function fromXml(entry: Element): SavedLine {
  const attribute = (name: string): string => entry.getAttribute(name) ?? "";
  const values = Array.from(entry.attributes, ({ value }) => value);
  const isOurs = entry.hasAttribute("from");
  return {
    time: Date.parse(attribute("time")),
    from: attribute("from") === "host" ? "host" : "camera",
    type: /^\w+$/.test(attribute("type")) ? attribute("type") : "text",
    text: [...(isOurs ? [] : values), entry.textContent].join(" ").replace(/\s+/g, " ").trim(),
    hex: attribute("hex"),
  };
}

/** The last lines of a log as saved here. Those of another program, such as AVRcamVIEW, come as they are, with no time. */
export async function readLog(file: File): Promise<LogLine[]> {
  if (file.size > MAX_LOG_BYTES) throw new Error(text("log.tooLarge"));
  const bytes = new Uint8Array(await file.arrayBuffer());
  const content = (decodeText(bytes, detectEncoding(bytes)) ?? new TextDecoder("latin1").decode(bytes)).trim();
  const xml = content.startsWith("<") ? new DOMParser().parseFromString(content, "text/xml") : undefined;
  if (!content || content.includes("\0") || xml?.querySelector("parsererror")) throw new Error(text("log.notLog"));
  const lines = xml
    ? [...xml.documentElement.children].map(fromXml)
    : content.split(/[\r\n]+/).map((line) => fromText(line.slice(0, LONGEST_LINE)));
  return lines.slice(-2 * MAX_LOG_LINES).map((line, number) => ({ ...line, number }));
}
