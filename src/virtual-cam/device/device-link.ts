import type { Connector, Link, LinkEvents } from "../../core/link/link";
import type { VirtualDevice } from "./device";

/** Puts a virtual device behind the same kind of byte stream as a real one. */
export function deviceConnector(device: VirtualDevice): Connector {
  async function open({ onData }: LinkEvents): Promise<Link> {
    device.onOutput = onData;
    return {
      backlog: 0,
      // On a later turn, so that a loop of instant commands cannot starve the event loop.
      write: (bytes) => void setImmediate(() => device.receive(bytes)),
      close: async () => {
        device.onOutput = (): void => {};
      },
    };
  }
  return { address: "the virtual device", open };
}
