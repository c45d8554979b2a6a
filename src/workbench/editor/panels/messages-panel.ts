import type { Live } from "../../api";
import type { ChosenCamera } from "../chosen-camera";
import { labelOf } from "../flow/camera-nodes";
import { button, element, paragraph, row, section, setText, stack } from "../kit/dom";
import { text } from "../kit/text";

const OF_OBJECTS = ["color", "id", "cx", "cy", "width", "height", "bearing", "heading", "match", "distance", "place"];
const OF_LINES = ["offset", "angle"];
const OF_ZONES = ["occupied", "count", "forward", "backward", "state", "hertz"];

/** One node: how many messages it has sent, and what was in the last. */
class SenderRow {
  private readonly count = paragraph("hint");
  private readonly sample = element("pre", { className: "avrcam-sample" });
  readonly element = element("div", {}, this.count, this.sample);

  show({ id, messages, sample }: Live["senders"][number]): void {
    const node = RED.nodes.node(id);
    const shown = sample && "junction" in sample ? OF_LINES : [...OF_OBJECTS, ...OF_ZONES];
    const fields = Object.entries(sample ?? {})
      .filter(([key]) => shown.includes(key))
      .map(([key, value]) => `${key}:\u00a0${JSON.stringify(value)}`);
    setText(this.count, text("messages.sent", { name: node ? labelOf(node) : id, messages }));
    setText(this.sample, sample ? `{ ${fields.join(", ")}, … }` : text("messages.noObject"));
    this.sample.classList.toggle("avrcam-one-line", sample !== null && "zone" in sample);
  }
}

/** What the flow gets from each of the camera's nodes. */
export class MessagesPanel {
  private readonly rows: SenderRow[] = [];
  private readonly list = stack();
  private readonly absence = paragraph("hint");
  private readonly addFlow = row(button(text("messages.addFlow"), () => this.onAddJob(), "plus"));
  readonly element = section(text("messages.title"), { open: true }, this.list, this.absence, this.addFlow);

  constructor(
    private readonly camera: ChosenCamera,
    private readonly onAddJob: () => void,
  ) {}

  update(): void {
    const { id, live, mayEditNode, isFollowed } = this.camera;
    const senders = live?.senders ?? [];
    this.element.hidden = !id;
    this.addFlow.hidden = !mayEditNode;
    setText(this.absence, senders.length > 0 ? "" : text(isFollowed ? "messages.notDeployed" : "messages.none"));
    for (const surplus of this.rows.splice(senders.length)) surplus.element.remove();
    for (const [index, sender] of senders.entries()) {
      this.rows[index] ??= new SenderRow();
      if (!this.rows[index].element.parentNode) this.list.append(this.rows[index].element);
      this.rows[index].show(sender);
    }
  }
}
