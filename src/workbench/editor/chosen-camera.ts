import type { Fields } from "../../base/validate";
import { readOr } from "../../base/validate";
import type { Abilities } from "../../core/camera/abilities";
import type { CommandResult } from "../../core/commands/commands";
import type { CommandName } from "../../core/commands/names";
import { abilitiesOf, readSetting } from "../../settings";
import type { Color } from "../../vision/color/color";
import type { Live } from "../api";
import { text } from "./kit/text";
import { post } from "./requests";

/** The camera that the workbench shows: its config node in the editor, and its running self on the server. */
export class ChosenCamera {
  id = "";
  /** Its config node's id, which is another for an instance of a subflow. */
  editorId = "";
  /** Undefined while it does not run. */
  live: Live | undefined;

  get node(): EditorNode | undefined {
    return RED.nodes.node(this.editorId) ?? undefined;
  }

  get mayWrite(): boolean {
    return RED.user.hasPermission("avrcam.write");
  }

  get takesCommands(): boolean {
    return this.live !== undefined && this.mayWrite;
  }

  get mayEditNode(): boolean {
    return this.node !== undefined && RED.user.hasPermission("flows.write");
  }

  get abilities(): Abilities {
    return this.live?.abilities ?? abilitiesOf(this.node ?? { engine: "precise" });
  }

  /** Undefined where the editor cannot know them, as when they come from an environment variable. */
  get configuredColors(): readonly Color[] | undefined {
    return readOr(() => readSetting.colors(this.node?.colors).colors, undefined);
  }

  /** Whether a node makes it track. */
  get isFollowed(): boolean {
    const nodes = ["avrcam-track", "avrcam-zone"].flatMap((type) => RED.nodes.filterNodes({ type }));
    return nodes.some(({ camera }) => camera === this.editorId);
  }

  command(command: CommandName, argument?: unknown): Promise<CommandResult> {
    return post(["cameras", this.id, "command"], { command, argument });
  }

  /** Changes the config node as its form would: the edit can be undone, and lights the Deploy button. */
  keep(settings: Fields): void {
    const { node } = this;
    if (!node) return;
    if (typeof node.z === "string" && RED.workspaces.isLocked(node.z)) throw new Error(text("errors.locked"));
    const changes = Object.fromEntries(Object.keys(settings).map((key) => [key, node[key]]));
    RED.history.push({ t: "edit", node, changes, changed: node.changed, dirty: RED.nodes.dirty() });
    Object.assign(node, structuredClone(settings), { changed: true, dirty: true });
    RED.editor.validateNode(node);
    RED.nodes.dirty(true);
    RED.events.emit("nodes:change", node);
    RED.view.redraw(true);
  }
}
