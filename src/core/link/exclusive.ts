import { type Connector, type Link, type LinkEvents, notConnected } from "./link";

/** Who in this process has each port open. */
const owners = new Map<string, string>();

/**
 * Lets one owner at a time use a port, and tells a second one who has it. Otherwise a TCP bridge would drop each for
 * the other, forever. `identify` gives one name for all the ways to spell the port.
 */
export function exclusive(connector: Connector, owner: string, identify: () => Promise<string>): Connector {
  async function open(events: LinkEvents, signal: AbortSignal): Promise<Link> {
    const port = await identify();
    const holder = owners.get(port);
    if (holder !== undefined) {
      throw notConnected(
        `${connector.address} is already in use by ${holder}. Let all nodes share one camera config, or choose another port.`,
      );
    }
    owners.set(port, owner);
    const link = await connector.open(events, signal).catch((thrown: unknown) => {
      owners.delete(port);
      throw thrown;
    });
    let closing: Promise<void> | undefined;
    return {
      get backlog(): number {
        return link.backlog;
      },
      write: (bytes) => link.write(bytes),
      close: () => {
        closing ??= link.close().then(() => void owners.delete(port));
        return closing;
      },
    };
  }
  return { address: connector.address, open };
}
