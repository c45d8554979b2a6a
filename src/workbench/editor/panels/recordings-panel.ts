import type { RecordingFile } from "../../../core/recordings/folder";
import type { ChosenCamera } from "../chosen-camera";
import { button, element, relabel, row, section, setChoices, setText, titled } from "../kit/dom";
import { chooseFile, saveButton, saveFile } from "../kit/files";
import { Notice } from "../kit/notice";
import { text } from "../kit/text";
import { download, get, post, upload } from "../requests";
import { Player } from "../viewer/player";

const isTrk = (name: string): boolean => /\.trk$/i.test(name);

/** Records the chosen camera, and plays, imports, exports and deletes the files in the recordings folder. */
export class RecordingsPanel {
  readonly element: HTMLDetailsElement;
  private recordingName: string | undefined;
  private loadedFile = "";
  private files: RecordingFile[] = [];
  private readonly notice = new Notice();
  private readonly player = new Player(this.notice);
  private readonly name = element("input", { type: "text", className: "avrcam-grow" });
  private readonly record = button("", () => this.notice.attempt(() => this.toggleRecording()));
  private readonly progress = element("p", { className: "avrcam-hint" });
  private readonly choice = element("select", { ariaLabel: text("recordings.choose"), onchange: () => this.load() });
  private readonly importButton = button(
    text("recordings.import"),
    () => chooseFile(".jsonl,.trk", this.import),
    "folder-open-o",
  );
  private readonly deleteButton = button(text("recordings.delete"), () => this.askToDelete(true), "trash");
  private readonly question = element("span", { className: "avrcam-grow" });
  private readonly confirmation = element(
    "div",
    { className: "avrcam-row avrcam-error", hidden: true },
    this.question,
    button(text("recordings.deleteForGood"), () => this.notice.attempt(() => this.delete())),
    button(text("recordings.spare"), () => this.askToDelete(false)),
  );
  private readonly saveJsonl = saveButton(".jsonl", () => this.save(".jsonl", "file"));
  private readonly saveTrk = saveButton(".trk", () => this.save(".trk", "trk"));

  constructor(private readonly camera: ChosenCamera) {
    this.name.placeholder = this.name.ariaLabel = text("recordings.name");
    this.element = section(
      text("recordings.title"),
      row(this.name, this.record),
      this.progress,
      this.notice.element,
      this.choice,
      this.player.element,
      row(titled(this.importButton, text("recordings.importTitle")), this.saveJsonl, this.saveTrk, this.deleteButton),
      this.confirmation,
    );
    this.element.ontoggle = (): void => (this.element.open ? this.notice.attempt(() => this.list()) : this.pause());
  }

  pause(): void {
    this.player.pause();
  }

  update(): void {
    const { live, takesCommands, mayWrite } = this.camera;
    const recording = live?.recording;
    this.record.disabled = !takesCommands;
    this.name.disabled = !takesCommands || recording !== undefined;
    this.importButton.disabled = !mayWrite;
    this.element.hidden = !this.camera.id;
    this.deleteButton.hidden = !mayWrite || !this.choice.value;
    this.saveTrk.hidden = !this.choice.value || !(this.camera.abilities.protocol || isTrk(this.choice.value));
    this.saveJsonl.hidden = !this.choice.value || isTrk(this.choice.value);
    relabel(this.record, text(recording ? "recordings.finish" : "recordings.record"), recording ? "stop" : "circle");
    this.progress.className = live?.recordingProblem ? "avrcam-error" : "avrcam-hint";
    setText(this.progress, recording ? text("recordings.recording", { ...recording }) : (live?.recordingProblem ?? ""));
    // A flow may have ended it too.
    const finished = this.recordingName;
    this.recordingName = recording?.name;
    if (finished && finished !== recording?.name) this.notice.attempt(() => this.list(finished));
  }

  private async toggleRecording(): Promise<void> {
    if (this.recordingName) await this.list(String((await this.camera.command("stopRecording")).name));
    else await this.camera.command("startRecording", { name: this.name.value });
    this.name.value = "";
  }

  private async list(wanted?: string): Promise<void> {
    this.files = await get<RecordingFile[]>(["recordings"]);
    const choices = this.files.map(({ name, bytes }) => [name, `${name} (${Math.ceil(bytes / 1000)} kB)`] as const);
    setChoices(this.choice, choices.length > 0 ? choices : [["", text("recordings.none")]], wanted);
    this.load();
  }

  private askToDelete(isAsking: boolean): void {
    setText(this.question, text("recordings.question", { name: this.choice.value }));
    this.confirmation.hidden = !isAsking;
  }

  private async delete(): Promise<void> {
    this.askToDelete(false);
    await post(["recordings", this.choice.value, "delete"]);
    await this.list();
  }

  private load(): void {
    this.askToDelete(false);
    const file = this.files.find(({ name }) => name === this.choice.value);
    if (JSON.stringify(file) === this.loadedFile) return;
    this.loadedFile = JSON.stringify(file);
    const camera = this.camera.live && this.camera.id;
    this.player.load(file && ((ms) => get(["recordings", file.name, "frames"], { ms, camera })));
  }

  private readonly import = (file: File): void =>
    this.notice.attempt(async () => {
      const { name } = await upload<{ name: string }>(["recordings", file.name, "file"], file);
      await this.list(name);
    });

  private save(format: string, route: string): void {
    const name = this.choice.value;
    this.notice.attempt(async () => {
      saveFile(isTrk(name) ? name : `${name}${format}`, await download(["recordings", name, route]));
    });
  }
}
