import { button, element, setText } from "./dom";

/** Something that stands in the user's way, with the button that mends it. */
export class Offer {
  readonly element = element("div", { className: "avrcam-row avrcam-error avrcam-warning", hidden: true });
  private readonly reason = element("span", { className: "avrcam-reason" });
  private readonly accept: HTMLButtonElement;

  constructor(onAccept: () => void) {
    this.accept = button("", onAccept);
    this.element.append(this.reason, this.accept);
  }

  /** With no reason it is hidden, and with no cure it has no button. */
  show(reason: string | false | undefined, cure?: string | false): void {
    this.element.hidden = !reason;
    this.accept.hidden = !cure;
    setText(this.reason, reason || "");
    setText(this.accept, cure || "");
  }
}
