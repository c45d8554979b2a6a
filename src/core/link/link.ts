import { AvrcamError } from "../../base/errors";

/** An open byte stream. */
export interface Link {
  /** Bytes that were written and have not gone out yet. */
  readonly backlog: number;
  write(bytes: Uint8Array): void;
  /** Frees the port. It never rejects, may be called twice, and no event follows it. */
  close(): Promise<void>;
}

export interface LinkEvents {
  onData(bytes: Uint8Array): void;
  /** Called at most once. The link must still be closed. */
  onLost(cause: AvrcamError): void;
}

/** Opens a new link to one address each time that it is asked. */
export interface Connector {
  readonly address: string;
  open(events: LinkEvents, signal: AbortSignal): Promise<Link>;
}

export const notConnected = (message: string): AvrcamError => new AvrcamError("NOT_CONNECTED", message);
