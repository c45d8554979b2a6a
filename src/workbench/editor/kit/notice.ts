import { asError } from "../../../base/errors";
import { button, element, say, type Tone } from "./dom";

const NEWS_MS = 6000;

/** The line where a panel tells how the user's last action went. */
export class Notice {
  readonly element = element("p", { className: "avrcam-hint", role: "status" });
  private expiry: number | undefined;

  /** Good news goes away by itself. */
  tell(news: string): void {
    this.show("news", news);
    this.expiry = window.setTimeout(() => this.clear(), NEWS_MS);
  }

  warn(doubt: string): void {
    this.show("warning", doubt);
  }

  fail(cause: unknown): void {
    this.show("error", asError(cause).message);
  }

  clear(): void {
    this.show("hint", "");
  }

  /** Runs an action, and shows why if it fails. */
  attempt(action: () => unknown): void {
    this.clear();
    (async () => action())().catch((thrown: unknown) => this.fail(thrown));
  }

  /** A button that attempts its action. */
  button(label: string, action: () => unknown, iconName?: string): HTMLButtonElement {
    return button(label, () => this.attempt(action), iconName);
  }

  private show(tone: Tone, message: string): void {
    clearTimeout(this.expiry);
    say(this.element, tone, message);
  }
}
