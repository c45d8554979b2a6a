import type { SerialPort } from "serialport";
import { AvrcamError, reasonOf } from "../../base/errors";

/** Loaded on first use: its native part fails on some Raspberry Pi images, and other cameras must still work there. */
export async function loadSerialPort(): Promise<typeof SerialPort> {
  try {
    return (await import("serialport")).SerialPort;
  } catch (thrown) {
    throw new AvrcamError(
      "NOT_CONNECTED",
      `The serialport library did not load (${reasonOf(thrown)}). ` +
        'Run "npm rebuild @serialport/bindings-cpp --build-from-source" in Node-RED\'s user folder and restart, ' +
        "or reach the camera over TCP.",
    );
  }
}
