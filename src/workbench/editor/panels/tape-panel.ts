import { teachTape } from "../../../vision/lines/teach-tape";
import { lineNodesOf } from "../flow/camera-nodes";
import { FlowEdit } from "../flow/flow-edit";
import { button, row, section } from "../kit/dom";
import { text } from "../kit/text";
import { ScreenPanel } from "./panel";

/** Teaches the camera's line nodes their tape. */
export class TapePanel extends ScreenPanel {
  private readonly teach = (): void => {
    this.ask();
    this.notice.warn(text("jobs.steps.tape"));
  };
  private readonly teachButton = button(text("tape.teach"), this.teach, "crosshairs");
  readonly element = section(text("tape.title"), { open: true }, row(this.teachButton));

  update(): void {
    const { node, mayEditNode, abilities } = this.camera;
    this.element.hidden = !node || !mayEditNode || abilities.protocol || lineNodesOf(node).length === 0;
  }

  /** Returns what takes that back. */
  ask(): () => void {
    return this.screen.askForPick((picture, { x, y, width, height }) => {
      const [tape, edit] = [teachTape(picture, [x + width / 2, y + height / 2]), new FlowEdit()];
      for (const node of lineNodesOf(this.camera.node!)) edit.set(node, { tape });
      edit.commit();
      this.notice.tell(text("tape.taught"));
    });
  }
}
