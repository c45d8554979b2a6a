import { element } from "../../src/workbench/editor/kit/dom";
import { Workbench } from "../../src/workbench/editor/workbench";

const TAB = "avrcam";
const ACTION = "avrcam:show-workbench";

RED.plugins.registerPlugin("avrcam-workbench", {
  onadd(): void {
    const content = element("div", { className: "avrcam-ui avrcam-workbench" });
    let workbench: Workbench | undefined;
    const follow = (): void => {
      const isShown = content.offsetWidth > 0 && content.offsetHeight > 0 && !document.hidden;
      // Plugins load before nodes, and the color editor's texts come with the config node.
      if (isShown && RED.nodes.getType("avrcam-config")) workbench ??= new Workbench(content);
      workbench?.setShown(isShown);
    };
    new ResizeObserver(follow).observe(content);
    document.addEventListener("visibilitychange", follow);
    RED.events.on("registry:node-type-added", follow);
    RED.actions.add(ACTION, () => RED.sidebar.show(TAB));
    const tab = { id: TAB, name: "AVRcam", label: "AVRcam", iconClass: "fa fa-video-camera", action: ACTION };
    RED.sidebar.addTab({ ...tab, content, enableOnEdit: true });
  },
  onremove(): void {
    RED.sidebar.removeTab(TAB);
    RED.actions.remove(ACTION);
  },
});
