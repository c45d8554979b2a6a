/** How long a command may go unanswered, and how long one waits for a camera that is still connecting. */
export const COMMAND_TIMEOUT_MS = 5000;

/** For the short commands that ask whether the camera is there. It answers those within 215 ms. */
export const PROBE_TIMEOUT_MS = 1000;

/** The waits that only real firmware needs. */
export interface Patience {
  /** Listening before the first byte is sent. */
  listenMs: number;
  /** Rest after a dump's last line. */
  afterDumpMs: number;
}

export const FIRMWARE_PATIENCE: Patience = {
  // A dump that someone else asked for is silent for 1.43 s before its first line.
  listenMs: 1700,
  // The firmware is deaf for 0.1 s, and takes no color map for 0.2 s.
  afterDumpMs: 250,
};

export const NO_PATIENCE: Patience = { listenMs: 0, afterDumpMs: 0 };
