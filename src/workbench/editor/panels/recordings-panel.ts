import type { RecordingFile } from "../../../core/recordings/folder";
import { button, element, field, paragraph, relabel, row, say, section, setChoices, titled } from "../kit/dom";
import { openButton, saveButton, saveFile } from "../kit/files";
import { text } from "../kit/text";
import { download, get, post, upload } from "../requests";
import { Player } from "../viewer/player";
import { Panel } from "./panel";

const isTrk = (name: string): boolean => /\.trk$/i.test(name);

/** Records the chosen camera, and plays, imports, exports and deletes the files in the recordings folder. */
export class RecordingsPanel extends Panel {
  private recordingName: string | undefined;
  private loadedFile = "";
  private files: RecordingFile[] = [];
  private readonly player = new Player(this.notice);
  private readonly name = field(text("recordings.name"));
  private readonly record = this.notice.button("", () => this.toggleRecording());
  private readonly progress = paragraph("hint");
  private readonly choice = element("select", { ariaLabel: text("recordings.choose"), onchange: () => this.load() });
  private readonly importButton = openButton(text("recordings.import"), ".jsonl,.trk", (file) =>
    this.notice.attempt(() => this.import(file)),
  );
  private readonly deleteButton = button(text("recordings.delete"), () => this.askToDelete(true), "trash");
  private readonly question = element("span", { className: "avrcam-grow" });
  private readonly confirmation = element(
    "div",
    { className: "avrcam-row avrcam-error", hidden: true },
    this.question,
    this.notice.button(text("recordings.deleteForGood"), () => this.delete()),
    button(text("recordings.spare"), () => this.askToDelete(false)),
  );
  private readonly saveJsonl = saveButton(".jsonl", () => this.save(".jsonl", "file"));
  private readonly saveTrk = saveButton(".trk", () => this.save(".trk", "trk"));
  readonly element: HTMLDetailsElement = section(
    text("recordings.title"),
    { ontoggle: () => (this.element.open ? this.notice.attempt(() => this.list()) : this.pause()) },
    row(this.name, this.record),
    this.progress,
    this.notice.element,
    this.choice,
    this.player.element,
    row(titled(this.importButton, text("recordings.importTitle")), this.saveJsonl, this.saveTrk, this.deleteButton),
    this.confirmation,
  );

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
    const progress = recording ? text("recordings.recording", { ...recording }) : live?.recordingProblem;
    say(this.progress, live?.recordingProblem ? "error" : "hint", progress ?? "");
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
    this.question.textContent = text("recordings.question", { name: this.choice.value });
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

  private async import(file: File): Promise<void> {
    const { name } = await upload<{ name: string }>(["recordings", file.name, "file"], file);
    await this.list(name);
  }

  private save(format: string, route: string): void {
    const name = this.choice.value;
    this.notice.attempt(async () => {
      saveFile(isTrk(name) ? name : `${name}${format}`, await download(["recordings", name, route]));
    });
  }
}
