import { invalid } from "../../src/base/errors";
import { type Fields, fromBytes, fromJsonText, isFields, quote } from "../../src/base/validate";

/** A payload that starts or stops a node, or that has new settings for it. */
export function readRunSwitch(given: unknown): boolean | Fields {
  const payload = fromBytes(fromJsonText(given, "The payload"));
  if (isFields(payload)) return payload;
  const word = typeof payload === "string" ? payload.trim().toLowerCase() : payload;
  if (word === true || word === "true" || word === "start") return true;
  if (word === false || word === "false" || word === "stop") return false;
  throw invalid(
    `The payload is ${quote(payload)}. Send true or "start", false or "stop", or an object of new settings.`,
  );
}
