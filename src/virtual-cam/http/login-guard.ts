import { pause } from "../../base/keep-trying";
import { cameraFailure } from "./connect";

const QUICK_TRIES = 3;
const LONG_PAUSE_MINUTES = 10;

/** Cameras lock an account after a few wrong logins, so after three this waits long between tries. */
export class LoginGuard {
  private refusals = 0;

  constructor(private readonly url: URL) {}

  async waitForTurn(signal: AbortSignal): Promise<void> {
    if (this.refusals >= QUICK_TRIES) await pause(60_000 * LONG_PAUSE_MINUTES, signal);
  }

  noteSuccess(): void {
    this.refusals = 0;
  }

  /** Gives the error to throw. */
  noteRefusal(hadLogin: boolean): Error {
    if (!hadLogin) return cameraFailure(this.url, "refused the login. Enter the camera's user name and password.");
    this.refusals++;
    return cameraFailure(
      this.url,
      `refused the login. Correct the user name and password, and deploy. After ${QUICK_TRIES} refusals it is tried only every ${LONG_PAUSE_MINUTES} minutes.`,
    );
  }
}
