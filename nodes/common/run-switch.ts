import { invalid } from "../../src/base/errors";
import { quote } from "../../src/base/validate";

/** A payload that starts or stops a node. */
export function readRunSwitch(payload: unknown): boolean {
  const word = typeof payload === "string" ? payload.trim().toLowerCase() : payload;
  if (word === true || word === "true" || word === "start") return true;
  if (word === false || word === "false" || word === "stop") return false;
  throw invalid(
    `The payload is ${quote(payload)}. Send true or "start", false or "stop", or an object of new settings.`,
  );
}
