import { asError } from "../../../base/errors";
import { element, setText } from "./dom";

const NEWS_MS = 6000;

/** The line where a panel tells how the user's last action went. */
export class Notice {
  readonly element = element("p", { className: "avrcam-hint", role: "status" });
  private expiry: number | undefined;

  /** Good news goes away by itself. */
  tell(news: string): void {
    this.show(news, "avrcam-error avrcam-news");
    this.expiry = window.setTimeout(() => this.clear(), NEWS_MS);
  }

  warn(doubt: string): void {
    this.show(doubt, "avrcam-error avrcam-warning");
  }

  fail(cause: unknown): void {
    this.show(asError(cause).message, "avrcam-error");
  }

  clear(): void {
    this.show("", "avrcam-hint");
  }

  /** Runs an action, and shows why if it fails. */
  attempt(action: () => unknown): void {
    this.clear();
    (async () => action())().catch((thrown: unknown) => this.fail(thrown));
  }

  private show(message: string, className: string): void {
    clearTimeout(this.expiry);
    this.element.className = className;
    setText(this.element, message);
  }
}
