import type { LogLine } from "../../api";

export function logAsText(lines: readonly LogLine[]): string {
  const asLine = ({ time, from, text, hex }: LogLine): string =>
    `${new Date(time).toISOString()} ${from.padEnd("camera".length)} ${text}${hex && ` [${hex}]`}\n`;
  return lines.map(asLine).join("");
}

export function logAsXml(lines: readonly LogLine[]): string {
  const log = document.implementation.createDocument(null, "log");
  for (const { time, from, type, text, hex } of lines) {
    const message = log.createElement("message");
    const attributes = { time: new Date(time).toISOString(), from, type, hex };
    for (const [name, value] of Object.entries(attributes)) if (value) message.setAttribute(name, value);
    message.textContent = text;
    log.documentElement.append("\n  ", message);
  }
  log.documentElement.append("\n");
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(log)}\n`;
}
