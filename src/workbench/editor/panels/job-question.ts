import type { ChosenCamera } from "../chosen-camera";
import { addJob, hasDashboard, JOBS, type JobName } from "../flow/jobs";
import { button, checkbox, element, row } from "../kit/dom";
import { Notice } from "../kit/notice";
import { text } from "../kit/text";

/** Asks what the user wants to do, and adds the flow for it. */
export class JobQuestion {
  readonly element: HTMLElement;
  isAsked = false;
  private readonly notice = new Notice();
  private readonly dashboard = checkbox(text("jobs.dashboard"), () => {});
  private readonly choices = (Object.keys(JOBS) as JobName[]).map((name) =>
    button(text(`jobs.names.${name}`), () => this.notice.attempt(() => this.choose(name)), JOBS[name].icon),
  );

  /** `onAdded` gets the id of the node that does the job. */
  constructor(
    private readonly camera: ChosenCamera,
    private readonly onAdded: (name: JobName, nodeId: string) => void,
  ) {
    const kinds = element("div", { className: "avrcam-kinds" }, ...this.choices);
    const skip = button(text("jobs.skip"), () => Object.assign(this, { isAsked: false }));
    const parts = [
      element("b", {}, text("jobs.question")),
      this.dashboard.element,
      kinds,
      this.notice.element,
      row(skip),
    ];
    this.element = element("div", { className: "avrcam-stack avrcam-question" }, ...parts);
  }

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
