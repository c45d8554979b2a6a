import { problemOfMarkers } from "../../../vision/color/markers";
import { isStarter } from "../../../vision/color/starters";
import type { ChosenCamera } from "../chosen-camera";
import { markersOf } from "../flow/camera-nodes";
import { FlowEdit } from "../flow/flow-edit";
import { JOBS, type JobName, type Step } from "../flow/jobs";
import { Offer } from "../kit/offer";
import { text } from "../kit/text";
import type { Screen } from "../viewer/screen";

/** Makes the next click or drag on the picture do a step. Returns what takes that back. */
export type Tools = Partial<Record<Step, (node: EditorNode) => () => void>>;

const placeOf = ({ points, area }: EditorNode): string => JSON.stringify(points ?? area);

/** Asks for the one thing that a new job still lacks. It goes by the nodes, so that an undone step is asked for again. */
export class Guide {
  private readonly offer = new Offer(() => this.end());
  readonly element = this.offer.element;
  private job: { steps: Step[]; nodeId: string; place: string } | undefined;
  private armed: { step?: Step; disarm?(): void } = {};

  constructor(
    private readonly camera: ChosenCamera,
    private readonly screen: Screen,
    private readonly tools: Tools,
  ) {
    this.element.classList.add("avrcam-guide");
  }

  begin(name: JobName, nodeId: string): void {
    const { abilities } = this.camera;
    // A camera that sends only boxes knows tape by its color.
    const steps = JOBS[name].steps.map((step) => (step === "tape" && abilities.protocol ? "object" : step));
    this.job = { steps, nodeId, place: placeOf(RED.nodes.node(nodeId)!) };
  }

  end(): void {
    this.job = undefined;
    this.update();
  }

  update(): void {
    const { job, screen, camera } = this;
    const node = job && RED.nodes.node(job.nodeId);
    const missing = node ? job.steps.find((each) => !this.isDone(each, node)) : undefined;
    const step = screen.shown && missing;
    // A pick that failed has used its tool up.
    if (step !== this.armed.step || (!screen.nextPick && (step === "tape" || step === "spot"))) {
      this.armed.disarm?.();
      this.armed = { step, disarm: step && this.tools[step]?.(node!) };
    }
    const wait = camera.live && camera.abilities.pictures === "snapshot" ? "snapshot" : "deploy";
    const news = node && (step ?? (missing ? wait : RED.nodes.dirty() && "finish"));
    const [taught] = camera.configuredColors ?? [];
    if (node?.color === "" && !missing && camera.abilities.protocol)
      new FlowEdit().set(node, { color: taught?.name }).commitWithLastStep();
    if (node && !news) this.job = undefined;
    this.offer.show(news ? text(`jobs.steps.${news}`) : undefined, step && text("jobs.skip"));
  }

  private isDone(step: Step, node: EditorNode): boolean {
    const [colors, markers] = [this.camera.configuredColors ?? [], markersOf(this.camera.node)];
    if (step === "object") return !colors.every(isStarter);
    if (step === "marker") return !colors.every(isStarter) && markers.length > 0 && !problemOfMarkers(markers, colors);
    if (step === "tape") return node.tape !== "dark";
    if (step === "states") return Array.isArray(node.states) && node.states.length > 1;
    return placeOf(node) !== this.job!.place;
  }
}
