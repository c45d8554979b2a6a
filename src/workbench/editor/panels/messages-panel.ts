import type { Sender } from "../../../core/commands/camera-service";
import { likeliestFirst } from "../../../vision/objects/match";
import type { ChosenCamera } from "../chosen-camera";
import { button, element, row, section, setText } from "../kit/dom";
import { Notice } from "../kit/notice";
import { text } from "../kit/text";
import { addStarterFlow } from "../starter-flow";

const SHOWN_FIELDS = ["color", "id", "cx", "cy", "width", "height", "bearing", "match", "distance", "place"];

function describe({ id, messages }: Sender): string {
  const node = RED.nodes.node(id);
  return text("messages.sent", { name: node?._def.label.call(node) ?? id, messages });
}

/** What the flow gets: how many messages each of the camera's nodes has sent, and an object as it is in them. */
export class MessagesPanel {
  readonly element: HTMLDetailsElement;
  private readonly notice = new Notice();
  private readonly senders = element("p", { className: "avrcam-hint" });
  private readonly sample = element("pre", { className: "avrcam-sample" });
  private readonly addFlow = row(
    button(text("messages.addFlow"), () => this.notice.attempt(() => addStarterFlow(this.camera.editorId)), "plus"),
  );

  constructor(private readonly camera: ChosenCamera) {
    this.element = section(text("messages.title"), this.senders, this.sample, this.addFlow, this.notice.element);
    this.element.open = true;
  }

  update(): void {
    const { id, live, mayEditNode, isFollowed } = this.camera;
    const senders = live?.senders ?? [];
    const [best] =
      live?.frame?.objects.toSorted((a, b) => Number("match" in b) - Number("match" in a) || likeliestFirst(a, b)) ??
      [];
    const fields = Object.entries(best ?? {}).filter(([key]) => SHOWN_FIELDS.includes(key));
    this.element.hidden = !id;
    this.addFlow.hidden = !mayEditNode || isFollowed;
    this.sample.hidden = senders.length === 0;
    setText(
      this.senders,
      senders.map(describe).join("\n") || text(isFollowed ? "messages.notDeployed" : "messages.none"),
    );
    setText(
      this.sample,
      best
        ? `{ ${fields.map(([key, value]) => `${key}:\u00a0${JSON.stringify(value)}`).join(", ")}, … }`
        : text("messages.noObject"),
    );
  }
}
