import { invalid } from "../../base/errors";
import { type Fields, readOr, readText } from "../../base/validate";

export interface Login {
  user: string;
  password: string;
}

export interface Address {
  /** Without its user name and password. */
  url: URL;
  login: Login | undefined;
}

const PROTOCOLS = ["http:", "https:", "rtsp:", "rtsps:"];

/** A password that has a valid escape is taken as escaped, and any other as typed. */
const unescaped = (text: string): string => readOr(() => decodeURIComponent(text), text);

/** People paste passwords with #, ? or / in them, where a URL parser would see the end of the host. */
export function splitLogin(text: string): { rest: string; login: Login | undefined } {
  const beforePath = /^(\w+:\/\/)([^:/?#]*)(?::([^/]*))?@(.*)$/s;
  const anywhere = /^(\w+:\/\/)([^:/?#]*):(.*)@(.*)$/s;
  const [, start, user = "", password = "", end] =
    beforePath.exec(text) ?? ((!URL.canParse(text) && anywhere.exec(text)) || []);
  return start
    ? { rest: start + end, login: { user: unescaped(user), password: unescaped(password) } }
    : { rest: text, login: undefined };
}

export function readAddress(value: unknown, { user, password }: Fields = {}): Address {
  const { rest, login } = splitLogin(readText(value, "url", "the address of a camera's stream or picture"));
  const url = URL.canParse(rest) ? new URL(rest) : undefined;
  // The address is not quoted, since it may hold a password.
  if (!url?.hostname || !PROTOCOLS.includes(url.protocol))
    throw invalid("url must be an address that starts with http://, https://, rtsp:// or rtsps://.");
  const given = { user: String(user || login?.user || ""), password: String(password || login?.password || "") };
  return { url, login: given.user || given.password ? given : undefined };
}

/** For messages. A query may hold a token, and some cameras take the password in the path. */
export function publicNameOf({ protocol, host, pathname }: URL): string {
  return `${protocol}//${host}${/[=@]/.test(pathname) ? "" : pathname}`;
}
