import { isFields } from "../../src/base/validate";
import { div } from "../../src/workbench/editor/kit/dom";
import { OPEN_WORKBENCH } from "../../src/workbench/editor/open-event";
import { Workbench } from "../../src/workbench/editor/workbench";

const PLUGIN = "avrcam-workbench";
const TAB = "avrcam";
const SHOW = "avrcam:show-workbench";
const ENLARGE = "avrcam:show-full-view";

const home = div("avrcam-home");
let workbench: Workbench | undefined;

/** Plugins load before nodes, and some of the workbench's texts come with the config node. */
function made(): Workbench | undefined {
  if (RED.nodes.getType("avrcam-config")) workbench ??= new Workbench(home);
  return workbench;
}

function openFull(editorId?: unknown): void {
  RED.sidebar.show(TAB);
  if (typeof editorId === "string") made()?.choose(editorId);
  made()?.setFull(true);
}

function followSelection(selection: unknown): void {
  const [node] = isFields(selection) && Array.isArray(selection.nodes) ? (selection.nodes as EditorNode[]) : [];
  if (node?.type.startsWith("avrcam-") && typeof node.camera === "string") made()?.choose(node.camera);
}

function openAtStart(): void {
  RED.events.off("flows:loaded", openAtStart);
  const settings = RED.settings[PLUGIN];
  // The editor restores its own choice of sidebar tab just after this.
  if (isFields(settings) && settings.openAtStart === true) setTimeout(openFull, 300);
}

const LISTENERS = {
  [OPEN_WORKBENCH]: openFull,
  "view:selection-changed": followSelection,
  "flows:loaded": openAtStart,
};

RED.plugins.registerPlugin(PLUGIN, {
  onadd(): void {
    new ResizeObserver(() => home.offsetWidth > 0 && made()).observe(home);
    RED.events.on("registry:node-type-added", () => home.offsetWidth > 0 && made());
    for (const [event, listener] of Object.entries(LISTENERS)) RED.events.on(event, listener);
    RED.actions.add(SHOW, () => RED.sidebar.show(TAB));
    RED.actions.add(ENLARGE, () => openFull());
    const tab = { id: TAB, name: "AVRcam", label: "AVRcam", iconClass: "fa fa-video-camera", action: SHOW };
    RED.sidebar.addTab({ ...tab, content: home, enableOnEdit: true, pinned: true });
  },
  onremove(): void {
    workbench?.close();
    workbench = undefined;
    for (const [event, listener] of Object.entries(LISTENERS)) RED.events.off(event, listener);
    RED.sidebar.removeTab(TAB);
    for (const action of [SHOW, ENLARGE]) RED.actions.remove(action);
  },
});
