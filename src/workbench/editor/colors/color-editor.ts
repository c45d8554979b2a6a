import { asError } from "../../../base/errors";
import { decodeColorFile, encodeClm, encodeColorsJson, MAX_COLOR_FILE_BYTES } from "../../../core/colors/color-file";
import { mapFromColors } from "../../../core/protocol/color-map";
import { type Color, SLOT_COUNT } from "../../../vision/color/color";
import { unusedName, withColor } from "../../../vision/color/edit";
import { describeOverlap, findOverlaps } from "../../../vision/color/overlap";
import { readColors } from "../../../vision/color/read-colors";
import type { FrameObject } from "../../../vision/objects/object";
import { button, div, element, row } from "../kit/dom";
import { openButton, saveFile } from "../kit/files";
import { colorText } from "../kit/text";
import { ColorRow } from "./color-row";
import "./color-editor.css";

const NEW_COLOR = { red: [192, 240], green: [112, 160], blue: [16, 64] } as const;

/** Up to eight colors with their sliders. The config node's form and the workbench both use it. */
export class ColorEditor {
  readonly element: HTMLElement;
  colors: Color[] = [];
  private selectedIndex = -1;
  private allowsHue = false;
  private readonly rows: ColorRow[] = [];
  private readonly list = element("ul");
  private readonly problems = element("p", { className: "avrcam-error", role: "alert" });
  private readonly addButton = button(colorText("add"), () => this.add(), "plus");
  private readonly saveClm = button(".clm", () => this.export("colors.clm", encodeClm), "download");

  /** `onChange` is called when the user changes the colors or the selection. */
  constructor(private readonly onChange: (isSelectionOnly: boolean) => void) {
    const clear = button(colorText("clearAll"), () => this.edit([], -1));
    const open = openButton(colorText("import"), ".json,.clm", (file) => void this.import(file));
    const saveJson = button(colorText("export"), () => this.export("colors.json", encodeColorsJson), "download");
    const tools = row(row(this.addButton, clear), row(open, saveJson, this.saveClm));
    this.element = div("avrcam-ui avrcam-stack avrcam-colors", this.list, this.problems, tools);
  }

  get selected(): Color | undefined {
    return this.colors[this.selectedIndex];
  }

  /** Why the camera would refuse these colors, or empty. */
  get problem(): string {
    return this.problemOf(this.colors);
  }

  problemOf(given: readonly Color[]): string {
    const overlaps = this.allowsHue ? [] : findOverlaps(given);
    if (overlaps.length > 0) return overlaps.map(describeOverlap).join("\n");
    try {
      const colors = readColors(given);
      if (!this.allowsHue) mapFromColors(colors);
      return "";
    } catch (thrown) {
      return asError(thrown).message;
    }
  }

  show(colors: readonly Color[], selectedName = this.selected?.name): void {
    this.colors = [...colors];
    this.selectedIndex = colors.findIndex(({ name }) => name === selectedName);
    this.render();
  }

  /** Shows in each row how many of its objects there are. Undefined while the camera does not look. */
  showFinds(objects: readonly FrameObject[] | undefined): void {
    for (const [index, { name }] of this.colors.entries())
      this.rows[index]?.showFinds(objects?.filter(({ color }) => color === name));
  }

  /** Only the precise engine takes hue ranges and overlaps. */
  setAllowsHue(allowsHue: boolean): void {
    if (allowsHue === this.allowsHue) return;
    this.allowsHue = allowsHue;
    this.render();
  }

  private edit(colors: Color[], selectedIndex: number): void {
    const isSelectionOnly = colors === this.colors;
    this.colors = colors;
    this.selectedIndex = selectedIndex;
    this.render();
    this.onChange(isSelectionOnly);
  }

  private add(): void {
    const color = { name: unusedName(this.colors, "orange"), ...NEW_COLOR };
    const colors = withColor(this.colors, color);
    const index = colors.findIndex(({ name }) => name === color.name);
    this.edit(colors, index);
  }

  private async import(file: File): Promise<void> {
    try {
      const bytes = new Uint8Array(await file.slice(0, MAX_COLOR_FILE_BYTES + 1).arrayBuffer());
      this.edit([...decodeColorFile(bytes).colors], -1);
    } catch (thrown) {
      this.problems.textContent = asError(thrown).message;
    }
  }

  private export(name: string, encode: (colors: Color[]) => BlobPart): void {
    try {
      saveFile(name, encode(readColors(this.colors)));
    } catch (thrown) {
      this.problems.textContent = asError(thrown).message;
    }
  }

  private makeRow(color: Color, index: number): ColorRow {
    const made = new ColorRow(color, {
      onChange: (changed) => this.edit(this.colors.with(index, changed), index),
      onSelect: () => this.edit(this.colors, index === this.selectedIndex ? -1 : index),
      onRemove: () => {
        this.edit(this.colors.toSpliced(index, 1), -1);
        this.addButton.focus();
      },
    });
    this.list.append(made.element);
    return made;
  }

  // Rows are kept and updated, since a new one would drop the slider that is being dragged.
  private render(): void {
    const { colors, allowsHue } = this;
    const flagged = (allowsHue ? [] : findOverlaps(colors)).flatMap(({ first, second }) => [first, second]);
    for (const surplus of this.rows.splice(colors.length)) surplus.element.remove();
    for (const [index, color] of colors.entries()) {
      this.rows[index] ??= this.makeRow(color, index);
      const isSelected = index === this.selectedIndex;
      this.rows[index].show(color, { isSelected, isFlagged: flagged.includes(color.name), allowsHue });
    }
    this.saveClm.hidden = allowsHue;
    this.addButton.disabled = colors.length >= SLOT_COUNT;
    this.problems.textContent = this.problem;
  }
}
