import type { ChosenCamera } from "../chosen-camera";
import { addJob, hasDashboard, JOBS, type JobName } from "../flow/jobs";
import { button, checkbox, div, element, row } from "../kit/dom";
import { Notice } from "../kit/notice";
import { text } from "../kit/text";

/** Asks what the user wants to do, and adds the flow for it. */
export class JobQuestion {
  isAsked = false;
  private readonly notice = new Notice();
  private readonly dashboard = checkbox(text("jobs.dashboard"));
  private readonly choices = (Object.keys(JOBS) as JobName[]).map((name) =>
    this.notice.button(text(`jobs.names.${name}`), () => this.choose(name), JOBS[name].icon),
  );
  readonly element = div(
    "avrcam-stack avrcam-question",
    element("b", {}, text("jobs.question")),
    this.dashboard.element,
    div("avrcam-kinds", ...this.choices),
    this.notice.element,
    row(button(text("jobs.skip"), () => Object.assign(this, { isAsked: false }))),
  );

  /** `onAdded` gets the id of the node that does the job. */
  constructor(
    private readonly camera: ChosenCamera,
    private readonly onAdded: (name: JobName, nodeId: string) => void,
  ) {}

  update(): void {
    this.isAsked &&= this.camera.mayEditNode;
    this.element.hidden = !this.isAsked;
    this.dashboard.element.hidden = !hasDashboard();
  }

  private choose(name: JobName): void {
    const id = addJob(this.camera.node!, name, this.dashboard.input.checked && hasDashboard());
    this.isAsked = this.dashboard.input.checked = false;
    this.onAdded(name, id);
  }
}
