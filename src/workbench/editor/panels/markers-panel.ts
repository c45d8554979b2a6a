import { unusedName } from "../../../vision/color/edit";
import { type Marker, problemOfMarkers, readMarkers } from "../../../vision/color/markers";
import { LONGEST_COLOR_NAME } from "../../../vision/color/read-colors";
import type { ChosenCamera } from "../chosen-camera";
import { markersOf } from "../flow/camera-nodes";
import { button, field, iconButton, paragraph, row, section, setChildren, setText, span, stack } from "../kit/dom";
import type { Notice } from "../kit/notice";
import { text } from "../kit/text";
import type { Screen } from "../viewer/screen";
import type { ColorsPanel } from "./colors-panel";

/** The camera's markers, and the two clicks that add one. */
export class MarkersPanel {
  private readonly list = stack();
  private readonly problem = paragraph("error");
  private readonly about = paragraph("hint", text("markers.about"));
  private readonly addButton = button(text("markers.add"), () => this.askForRear(), "plus");
  readonly element = section(text("markers.title"), {}, this.about, this.list, this.problem, row(this.addButton));

  constructor(
    private readonly camera: ChosenCamera,
    private readonly screen: Screen,
    private readonly colors: ColorsPanel,
    private readonly notice: Notice,
  ) {}

  private get markers(): Marker[] {
    return markersOf(this.camera.node);
  }

  update(): void {
    const { markers, camera, screen } = this;
    this.element.hidden = !camera.mayEditNode || !camera.abilities.teaching;
    setText(this.problem, problemOfMarkers(markers, screen.colors)?.message ?? "");
    setChildren(this.list, markers, () => {
      this.element.open ||= markers.length > 0;
      return markers.map((marker, index) => this.rowOf(marker, index));
    });
  }

  private rowOf(marker: Marker, index: number): HTMLElement {
    const name = field(text("markers.name"), { placeholder: "", value: marker.name, maxLength: LONGEST_COLOR_NAME });
    name.onchange = (): void =>
      this.notice.attempt(() => {
        const markers = readMarkers(this.markers.with(index, { ...marker, name: name.value }));
        this.colors.draft.setMarkers(markers, new Map([[marker.name, markers[index]!.name]]));
      });
    const remove = (): void =>
      this.notice.attempt(() => this.colors.draft.setMarkers(this.markers.toSpliced(index, 1)));
    const patches = span("avrcam-hint", marker.colors.join(" → "));
    return row(name, patches, iconButton(text("markers.remove", { name: marker.name }), remove, "trash"));
  }

  /** The picture stands still for both clicks. Returns what ends that. */
  askForRear(): () => void {
    const { screen, colors, notice } = this;
    const wasLive = !screen.still;
    const end = (): void => {
      screen.nextPick = undefined;
      if (wasLive) screen.still = undefined;
    };
    screen.still = screen.shown;
    screen.reveal();
    notice.warn(text("markers.clickRear"));
    screen.nextPick = async (picture, region): Promise<void> => {
      const rear = colors.colorAt(picture, region);
      screen.nextPick = async (_, front): Promise<void> => {
        try {
          this.add([await rear, await colors.colorAt(picture, front)]);
        } finally {
          end();
        }
      };
      await rear.catch((thrown: unknown) => {
        end();
        throw thrown;
      });
      if (screen.nextPick !== undefined) notice.warn(text("markers.clickFront"));
    };
    return end;
  }

  /** It takes the place of one whose colors are gone, as an example's are after the first lesson. */
  private add(patches: string[]): void {
    const { markers } = this;
    const { draft } = this.colors;
    const broken = markers.find((marker) => problemOfMarkers([marker], draft.colors));
    const name = broken?.name ?? unusedName([...draft.colors, ...markers], "marker");
    draft.setMarkers(readMarkers([...markers.filter((marker) => marker !== broken), { name, colors: patches }]));
    this.notice.tell(text("markers.added", { name }));
  }
}
