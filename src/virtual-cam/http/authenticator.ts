import { createHash, randomBytes } from "node:crypto";
import type { Login } from "./address";

type Challenge = Record<string, string | undefined>;

/** Strongest first. */
const HASHES = new Map([
  ["SHA-512-256", "sha512-256"],
  ["SHA-256", "sha256"],
  ["MD5", "md5"],
]);

const algorithmOf = ({ algorithm = "MD5" }: Challenge): string => algorithm.toUpperCase().replace(/-SESS$/, "");
const inLatin1 = (text: string): string => Buffer.from(text).toString("latin1");
const quoted = (text: string): string => `"${text.replace(/["\\]/g, "\\$&").replace(/[\r\n]/g, "")}"`;

function digestChallengeIn(header: string): Challenge | undefined {
  const challenges: Challenge[] = [];
  for (const [, key = "", inQuotes, plain] of header.matchAll(/([\w-]+)(?: *= *(?:"((?:\\.|[^"\\])*)"|([^\s,]*)))?/g)) {
    const value = inQuotes?.replace(/\\(.)/g, "$1") ?? plain;
    if (value === undefined) challenges.push({ scheme: key.toLowerCase() });
    else Object.assign(challenges.at(-1) ?? {}, { [key.toLowerCase()]: value });
  }
  const digests = challenges.filter(({ scheme, nonce }) => scheme === "digest" && nonce);
  return [...HASHES.keys()].flatMap((name) => digests.filter((challenge) => algorithmOf(challenge) === name))[0];
}

/** Logs in as the camera asks: by digest (RFC 7616) if it offers that, and only otherwise by sending the password itself. */
export class Authenticator {
  private method: "basic" | Challenge | undefined;
  private wantsDigest = false;
  private uses = 0;
  private hasWorked = false;

  constructor(private readonly login: Login | undefined) {}

  get hasTried(): boolean {
    return this.method !== undefined;
  }

  /** The camera asks for a digest that none of ours answers. */
  get isStumped(): boolean {
    return this.wantsDigest && this.method === undefined;
  }

  /** The value of the Authorization header, in Latin-1, once the camera has asked for one. */
  headerFor(uri: string): string | undefined {
    const { login, method } = this;
    if (!login || !method) return undefined;
    if (method === "basic") return `Basic ${Buffer.from(`${login.user}:${login.password}`).toString("base64")}`;
    const [user, password] = [inLatin1(login.user), inLatin1(login.password)];
    const { realm = "", nonce = "", algorithm, opaque, qop } = method;
    const hash = (...parts: string[]): string =>
      createHash(HASHES.get(algorithmOf(method))!)
        .update(parts.join(":"), "latin1")
        .digest("hex");
    const [count, cnonce] = [(++this.uses).toString(16).padStart(8, "0"), randomBytes(12).toString("hex")];
    const plainSecret = hash(user, realm, password);
    const secret = /-sess$/i.test(algorithm ?? "") ? hash(plainSecret, nonce, cnonce) : plainSecret;
    const response = hash(secret, nonce, ...(qop ? [count, cnonce, "auth"] : []), hash("GET", uri));
    const texts = { username: user, realm, nonce, uri, response, opaque, cnonce: qop ? cnonce : undefined };
    const fields = Object.entries(texts).flatMap(([key, text]) => (text === undefined ? [] : `${key}=${quoted(text)}`));
    if (algorithm) fields.push(`algorithm=${algorithm}`);
    if (qop) fields.push("qop=auth", `nc=${count}`);
    return `Digest ${fields.join(", ")}`;
  }

  noteSuccess(): void {
    this.hasWorked = true;
  }

  /** Takes a refusal's challenge. Returns whether it is worth asking again at once: not after a login that was wrong. */
  noteRefusal(header = ""): boolean {
    if (!this.login) return false;
    const { method: before, hasWorked } = this;
    const digest = digestChallengeIn(header);
    // A camera that has offered digest never gets the password itself.
    this.wantsDigest ||= /(^|,) *digest\b/i.test(header);
    this.method = digest ?? (this.wantsDigest && typeof before !== "object" ? undefined : (before ?? "basic"));
    this.uses = 0;
    this.hasWorked = false;
    if (before === undefined) return this.method !== undefined;
    // A nonce wears out, and not every camera says so.
    return digest !== undefined && (before === "basic" || hasWorked || digest.stale?.toLowerCase() === "true");
  }
}
