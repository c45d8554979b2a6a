import type { ChosenCamera } from "../chosen-camera";
import { Notice } from "../kit/notice";
import type { Screen } from "../viewer/screen";

/** A part of the workbench, which is updated after each poll. It has a notice of its own unless it is given one. */
export abstract class Panel {
  constructor(
    protected readonly camera: ChosenCamera,
    readonly notice = new Notice(),
  ) {}
}

/** One that works on the picture. */
export abstract class ScreenPanel extends Panel {
  constructor(
    camera: ChosenCamera,
    protected readonly screen: Screen,
    notice?: Notice,
  ) {
    super(camera, notice);
  }
}
