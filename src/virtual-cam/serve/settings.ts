import { type Fields, isUnset, readChoice, readNumber, readText } from "../../base/validate";

export type Tcp = { serve: "tcp"; host: string; port: number };
export type ServeSettings = { serve: "none" } | Tcp | { serve: "serial"; path: string };

export const readServeSetting = {
  serveHost: (value: unknown): string =>
    isUnset(value) ? "127.0.0.1" : readText(value, "serveHost", "an address of this machine"),
  servePort: (value: unknown): number => readNumber(value, "servePort", { min: 1, max: 65535, integer: true }),
  servePath: (value: unknown): string => readText(value, "servePath", "a serial port such as /dev/serial0"),
};

export function readServeSettings({ serve: choice, serveHost, servePort, servePath }: Fields): ServeSettings {
  const serve = readChoice(choice, "serve", ["none", "tcp", "serial"]);
  if (serve === "tcp")
    return { serve, host: readServeSetting.serveHost(serveHost), port: readServeSetting.servePort(servePort) };
  return serve === "serial" ? { serve, path: readServeSetting.servePath(servePath) } : { serve };
}
