import type { Fields } from "../../src/base/validate";
import { readArea, readHoldFor, readStates } from "../../src/core/states/settings";
import { element } from "../../src/workbench/editor/kit/dom";
import { Notice } from "../../src/workbench/editor/kit/notice";
import { Picker } from "../../src/workbench/editor/viewer/picker";
import { StateTeacher } from "../../src/workbench/editor/viewer/state-teacher";
import { CameraPreview } from "../common/editor/camera-preview";
import { checked, NAME_AND_CAMERA, PALETTE_LOOK, prepareForm } from "../common/editor/form";

/** As the open form has them. What the user does not touch stays as it came. */
let draft: Fields = {};

function prepareTeaching(node: EditorNode): void {
  const notice = new Notice();
  const teacher = new StateTeacher(notice, (changes) => Object.assign(draft, changes));
  const preview: CameraPreview = new CameraPreview(node, {
    layersOver: (picture) => ({ frame: undefined, spots: teacher.show(draft, picture), selection: picker.selection }),
  });
  const picker: Picker = new Picker(preview.stage.canvas, {
    size: () => preview.picture,
    onMove: () => preview.redraw(),
    onPick: (region) => teacher.place(region),
  });
  const parts = [preview.stage.element, preview.snapshot, teacher.element, notice.element];
  $("#avrcam-state-picture").append(element("div", { className: "avrcam-ui avrcam-stack avrcam-board" }, ...parts));
}

RED.nodes.registerType("avrcam-state", {
  ...PALETTE_LOOK,
  icon: "avrcam-state.svg",
  paletteLabel: "state",
  outputs: 1,
  defaults: {
    ...NAME_AND_CAMERA,
    area: checked(null, readArea),
    states: checked([], readStates),
    holdFor: checked(readHoldFor(undefined), readHoldFor),
    blinking: { value: true },
  },
  label(): string {
    return this.name || "state";
  },
  oneditprepare(): void {
    draft = { name: this.name, area: this.area, states: this.states };
    prepareForm(this);
    prepareTeaching(this);
  },
  oneditsave(): void {
    Object.assign(this, { area: draft.area, states: draft.states });
  },
});
