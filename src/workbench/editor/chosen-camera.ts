import type { Fields } from "../../base/validate";
import type { Abilities } from "../../core/camera/abilities";
import type { CommandResult } from "../../core/commands/commands";
import type { CommandName } from "../../core/commands/names";
import { abilitiesOf } from "../../settings";
import type { Color } from "../../vision/color/color";
import type { Live } from "../api";
import { colorsOf, usersOf } from "./flow/camera-nodes";
import { FlowEdit } from "./flow/flow-edit";
import { post } from "./requests";

/** The camera that the workbench shows: its config node in the editor, and its running self on the server. */
export class ChosenCamera {
  id = "";
  /** Its config node's id, which is another for an instance of a subflow. */
  editorId = "";
  /** Undefined while it does not run. */
  live: Live | undefined;
  /** When `live` was asked for. */
  askedAt = 0;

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
    return colorsOf(this.node);
  }

  /** Whether a node sends what it sees. */
  get isFollowed(): boolean {
    const { node } = this;
    return node !== undefined && usersOf(node).length > 0;
  }

  command(command: CommandName, argument?: unknown): Promise<CommandResult> {
    return post(["cameras", this.id, "command"], { command, argument });
  }

  /** Changes the config node. Throws if its flow is locked. */
  keep(settings: Fields, onUndo?: () => void): void {
    if (this.node) new FlowEdit().set(this.node, settings).commit(onUndo);
  }
}
