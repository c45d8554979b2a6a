import { AvrcamError, invalid, reasonOf } from "./errors";
import { parseJson } from "./json";
import { withoutPasswords } from "./secrets";

export type Fields = Record<string, unknown>;

export interface NumberLimits {
  min: number;
  max: number;
  integer?: boolean;
}

export const BYTE: NumberLimits = { min: 0, max: 255, integer: true };

const LONGEST_QUOTE = 60;
const LONGEST_ADDRESS = 2048;
const LONGEST_JSON = 1024 * 1024;
export const UNRESOLVED_VARIABLE = /^\$\{(.+)\}$/;

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

/** Editor forms save an untouched field as empty text. */
export function isUnset(value: unknown): boolean {
  return value === undefined || value === null || (typeof value === "string" && value.trim() === "");
}

/** Shows a user's value in an error message, whatever its type or size. */
export function quote(value: unknown): string {
  if (typeof value === "string") {
    // Passwords are hidden first: cutting the text could remove the @ that marks one.
    const text = withoutPasswords(value.slice(0, LONGEST_ADDRESS));
    return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
  }
  if (value === undefined) return "nothing";
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (ArrayBuffer.isView(value)) return `${value.byteLength} bytes`;
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

function refuse(name: string, wanted: string, value: unknown): never {
  const variable = typeof value === "string" ? UNRESOLVED_VARIABLE.exec(value)?.[1] : undefined;
  if (variable)
    throw invalid(`${name} uses the environment variable ${variable}, which is not set. Set it to ${wanted}.`);
  throw invalid(`${name} must be ${wanted}, but it is ${quote(value)}.`);
}

export function readNumber(value: unknown, name: string, limits: NumberLimits, fallback?: number): number {
  if (isUnset(value) && fallback !== undefined) return fallback;
  const { min, max, integer } = limits;
  const number = typeof value === "string" && !isUnset(value) ? Number(value) : value;
  if (typeof number === "number" && number >= min && number <= max && (!integer || Number.isInteger(number))) {
    return number;
  }
  return refuse(name, `a ${integer ? "whole " : ""}number from ${min} to ${max}`, value);
}

export function readByte(value: unknown, name: string): number {
  return readNumber(value, name, BYTE);
}

export function readBoolean(value: unknown, name: string, fallback?: boolean): boolean {
  if (isUnset(value) && fallback !== undefined) return fallback;
  if (value === true || value === "true") return true;
  if (value === false || value === "false") return false;
  return refuse(name, "true or false", value);
}

/** The first choice is the default. */
export function readChoice<T extends string>(value: unknown, name: string, choices: readonly [T, ...T[]]): T {
  if (isUnset(value)) return choices[0];
  return choices.find((choice) => choice === value) ?? refuse(name, `one of ${choices.join(", ")}`, value);
}

export function readText(value: unknown, name: string, wanted: string): string {
  if (typeof value === "string" && !isUnset(value) && !UNRESOLVED_VARIABLE.test(value)) return value.trim();
  return refuse(name, wanted, isUnset(value) ? undefined : value);
}

/** Decodes text that came as bytes, as from an MQTT or a serial node. Anything else stays as it is. */
export function fromBytes(value: unknown): unknown {
  return value instanceof Uint8Array && value.length <= LONGEST_JSON ? new TextDecoder().decode(value) : value;
}

/** MQTT, HTTP and environment variables give text, so an object or a list may come as JSON. */
export function fromJsonText(value: unknown, name: string): unknown {
  const text = fromBytes(value);
  if (typeof text !== "string" || !/^\s*[[{]/.test(text)) return value;
  if (text.length > LONGEST_JSON)
    throw new AvrcamError("TOO_LARGE", `${name} is over 1 MB of text. Send the right value.`);
  try {
    return parseJson(text.trim());
  } catch (thrown) {
    throw invalid(`${name} is the text ${quote(text)}, which is not JSON (${reasonOf(thrown)}). Correct it.`);
  }
}

export function readFields(given: unknown, name: string, example: string): Fields {
  const value = fromJsonText(given, name);
  return isFields(value) ? value : refuse(name, `an object such as ${example}`, value);
}

export function readList(given: unknown, name: string, wanted: string): unknown[] {
  const value = fromJsonText(given, name);
  return Array.isArray(value) ? value : refuse(name, wanted, value);
}

/** A misspelled setting in a message would otherwise be ignored without a word. */
export function refuseUnknownFields(fields: Fields, known: readonly string[], name: string): void {
  const unknown = Object.keys(fields).find((key) => !known.includes(key));
  if (unknown !== undefined) throw invalid(`${name} has no field ${quote(unknown)}. Use ${known.join(", ")}.`);
}

/** Gives `fallback` if `read` throws. Use it only where the bad value is reported elsewhere. */
export function readOr<T>(read: () => T, fallback: T): T {
  try {
    return read();
  } catch {
    return fallback;
  }
}
