import { button, div, setText, span } from "./dom";

/** Something that stands in the user's way, with the button that mends it. */
export class Offer {
  private readonly reason = span("avrcam-reason");
  private readonly accept = button("", () => this.onAccept?.());
  readonly element = div("avrcam-row avrcam-error avrcam-warning", this.reason, this.accept);

  constructor(private readonly onAccept?: () => void) {
    this.element.hidden = true;
  }

  /** With no reason it is hidden, and with no cure it has no button. */
  show(reason: string | false | undefined, cure?: string | false): void {
    this.element.hidden = !reason;
    this.accept.hidden = !cure;
    setText(this.reason, reason || "");
    setText(this.accept, cure || "");
  }
}
