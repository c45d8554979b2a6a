import { type LogLine, MAX_LOG_LINES } from "../../api";
import { button, checkbox, div, element, field, relabel, row, section } from "../kit/dom";
import { openButton, saveButton, saveFile } from "../kit/files";
import { text } from "../kit/text";
import { logAsText, logAsXml, readLog } from "./log-files";
import { Panel } from "./panel";

const MAX_SHOWN_LINES = 200;
const CLOCK = new Intl.DateTimeFormat("en-GB", {
  hour: "2-digit",
  minute: "2-digit",
  second: "2-digit",
  fractionalSecondDigits: 3,
});

function render({ time, from, type, text: decoded, hex }: LogLine): HTMLElement {
  return div(
    `avrcam-from-${from} avrcam-log-${type}`,
    element("time", {}, Number.isNaN(time) ? "" : CLOCK.format(time)),
    Number.isNaN(time) ? decoded : ` ${from === "host" ? "→" : "←"} ${decoded}`,
    hex && element("small", { title: hex }, hex),
  );
}

/** The traffic in both directions. It is asked for only while the panel is open and not paused. */
export class LogPanel extends Panel {
  /** Packets are kept apart, since 50 a second would soon push out every command. */
  private packets: LogLine[] = [];
  private others: LogLine[] = [];
  private lastNumber = 0;
  private isPaused = false;
  /** A file that is shown in place of the traffic. */
  private opened: LogLine[] | undefined;
  private readonly list = element("div", {
    className: "avrcam-log",
    tabIndex: 0,
    role: "group",
    ariaLabel: text("log.lines"),
  });
  private readonly filter = field(text("log.filter"), { type: "search", oninput: () => this.redraw() });
  private readonly showsPackets = checkbox(text("log.packets"), () => this.redraw(), true);
  private readonly pause = this.notice.button("", () => {
    this.isPaused = !this.isPaused;
    this.opened = undefined;
    this.redraw();
  });
  private readonly ownTools = row(
    button(text("log.clear"), () => this.clear()),
    saveButton(text("log.text"), () => saveFile("traffic.txt", logAsText(this.filtered))),
    saveButton("XML", () => saveFile("traffic.xml", logAsXml(this.filtered))),
  );
  private readonly openLog = openButton(text("log.open"), ".txt,.xml,.log", (file) =>
    this.notice.attempt(() => this.open(file)),
  );
  readonly element = section(
    text("log.title"),
    {},
    row(this.filter, this.pause),
    this.showsPackets.element,
    this.list,
    this.notice.element,
    row(this.openLog, this.ownTools),
  );

  /** The number of the last line that it has. Undefined while it wants none. */
  get wantedAfter(): number | undefined {
    return this.element.open && !this.isPaused ? this.lastNumber : undefined;
  }

  reset(): void {
    this.lastNumber = 0;
    this.clear();
  }

  update(): void {
    const { live } = this.camera;
    this.element.hidden = !this.camera.abilities.protocol;
    this.ownTools.hidden = this.opened !== undefined;
    relabel(this.pause, text(this.isPaused ? "log.resume" : "log.pause"), this.isPaused ? "play" : "pause");
    if (!live?.log.length || this.isPaused) return;
    this.lastNumber = live.log.at(-1)!.number;
    this.packets = [...this.packets, ...live.log.filter(({ type }) => type === "packet")].slice(-MAX_LOG_LINES);
    this.others = [...this.others, ...live.log.filter(({ type }) => type !== "packet")].slice(-MAX_LOG_LINES);
    this.append(live.log.filter(this.passes));
  }

  private readonly passes = ({ from, type, text: decoded, hex }: LogLine): boolean =>
    (type !== "packet" || this.showsPackets.input.checked) &&
    `${from} ${decoded} ${hex}`.toLowerCase().includes(this.filter.value.trim().toLowerCase());

  private get filtered(): LogLine[] {
    return (this.opened ?? [...this.packets, ...this.others]).filter(this.passes).sort((a, b) => a.number - b.number);
  }

  private append(lines: readonly LogLine[]): void {
    const { list } = this;
    const wasAtEnd = list.scrollTop + list.clientHeight >= list.scrollHeight - 4;
    list.append(...lines.slice(-MAX_SHOWN_LINES).map(render));
    while (list.childElementCount > MAX_SHOWN_LINES) list.firstElementChild?.remove();
    if (wasAtEnd) list.scrollTop = list.scrollHeight;
  }

  private async open(file: File): Promise<void> {
    this.opened = await readLog(file);
    this.isPaused = true;
    this.redraw();
    this.notice.warn(text("log.opened", { name: file.name }));
  }

  private redraw(): void {
    this.list.replaceChildren(...(this.opened ? this.filtered : this.filtered.slice(-MAX_SHOWN_LINES)).map(render));
    this.list.scrollTop = this.opened ? 0 : this.list.scrollHeight;
  }

  private clear(): void {
    this.packets = [];
    this.others = [];
    this.redraw();
  }
}
