import type { Fields } from "../../src/base/validate";
import { readArea, readHoldFor, readStates } from "../../src/core/states/settings";
import { Notice } from "../../src/workbench/editor/kit/notice";
import { Picker } from "../../src/workbench/editor/viewer/picker";
import { StateTeacher } from "../../src/workbench/editor/viewer/state-teacher";
import { CameraPreview } from "../common/editor/camera-preview";
import { checked, formWith, NAME_AND_CAMERA, PALETTE_LOOK } from "../common/editor/form";

function prepareTeaching(node: EditorNode): () => Fields {
  const draft = { name: node.name, area: node.area, states: node.states };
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
  preview.showIn("#avrcam-state-picture", preview.snapshot, teacher.element, notice.element);
  return () => ({ area: draft.area, states: draft.states });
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
  ...formWith(prepareTeaching),
});
