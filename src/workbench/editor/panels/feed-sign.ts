import type { BrowserSource } from "../browser-source";
import { button, element, icon, setText } from "../kit/dom";
import { text } from "../kit/text";

/** Says in the editor's header, which is always in sight, that this page shows its pictures to a flow. */
export class FeedSign {
  private readonly label = element("span", { className: "avrcam-grow" });
  private readonly element: HTMLElement;

  constructor(private readonly source: BrowserSource) {
    const stop = button(text("webcam.stop"), () => source.stop(), "stop");
    const banner = element(
      "div",
      { className: "avrcam-row avrcam-banner", role: "status" },
      icon("circle"),
      this.label,
      stop,
    );
    this.element = element("li", { className: "avrcam-ui avrcam-feed-sign" }, banner);
  }

  update(): void {
    const { name, isTaken } = this.source;
    this.element.title = text(isTaken ? "webcam.feeding" : "webcam.waiting", { name: name ?? "" });
    setText(this.label, this.element.title);
    if (!name) this.element.remove();
    else if (!this.element.isConnected) document.querySelector(".red-ui-header-toolbar")?.prepend(this.element);
  }
}
