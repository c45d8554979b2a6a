import type { BrowserSource } from "../browser-source";
import { button, element, icon, setText, span } from "../kit/dom";
import { text } from "../kit/text";

/** Says in the editor's header, which is always in sight, that this page shows its pictures to a flow. */
export class FeedSign {
  private readonly label = span("avrcam-grow");
  private readonly stop = button(text("webcam.stop"), () => this.source.stop(), "stop");
  private readonly banner = element("div", { className: "avrcam-row avrcam-banner", role: "status" });
  private readonly element = element("li", { className: "avrcam-ui avrcam-feed-sign" }, this.banner);

  constructor(private readonly source: BrowserSource) {
    this.banner.append(icon("circle"), this.label, this.stop);
  }

  update(): void {
    const { name, isTaken } = this.source;
    this.element.title = text(isTaken ? "webcam.feeding" : "webcam.waiting", { name: name ?? "" });
    setText(this.label, this.element.title);
    if (!name) this.element.remove();
    else if (!this.element.isConnected) document.querySelector(".red-ui-header-toolbar")?.prepend(this.element);
  }
}
