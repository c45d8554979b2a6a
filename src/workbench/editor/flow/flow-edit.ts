import type { Fields } from "../../../base/validate";
import { text } from "../kit/text";

export function isLocked({ z }: Fields): boolean {
  return typeof z === "string" && RED.workspaces.isLocked(z);
}

const ROW_HEIGHT = 60;

/** The first free row of a flow. */
export const footOf = (z: string, coming: readonly Fields[] = []): number =>
  ROW_HEIGHT + Math.max(0, ...[...RED.nodes.filterNodes({ z }), ...coming].map(({ y }) => Number(y ?? 0)));

function withDefaults(settings: Fields): Fields {
  const defaults = Object.entries(RED.nodes.getType(String(settings.type))?.defaults ?? {});
  return { ...Object.fromEntries(defaults.map(([key, { value }]) => [key, structuredClone(value)])), ...settings };
}

/** Changes to the editor's flows, made as its own forms would: they light the Deploy button, and undo as one step. */
export class FlowEdit {
  private readonly changes: [EditorNode, Fields][] = [];
  private readonly added: Fields[] = [];

  set(node: EditorNode, settings: Fields): this {
    this.changes.push([node, settings]);
    return this;
  }

  add(...nodes: Fields[]): this {
    this.added.push(...nodes.map(withDefaults));
    return this;
  }

  /** `onUndo` is also called for a redo. Throws, and changes nothing, if a flow is locked. */
  commit(onUndo?: () => void): void {
    const dirty = RED.nodes.dirty();
    const events = this.apply();
    if (events.length > 0) RED.history.push({ t: "multi", events, dirty, callback: onUndo });
  }

  /** Makes these changes part of the step that a form has just made. */
  commitWithLastStep(): void {
    const events = this.apply();
    const last = events.length > 0 && RED.history.list().pop();
    if (last) RED.history.push({ t: "multi", events: [last, ...events], dirty: last.dirty });
  }

  private apply(): Fields[] {
    const { changes, added } = this;
    if ([...changes.map(([node]) => node), ...added].some(isLocked)) throw new Error(text("errors.locked"));
    const dirty = RED.nodes.dirty();
    const events = changes.map(([node, settings]): Fields => {
      const before = Object.fromEntries(Object.keys(settings).map((key) => [key, node[key]]));
      // The editor undoes credentials one by one, and cannot know the old ones.
      const event = { t: "edit", node, changes: before, changed: node.changed, dirty };
      delete before.credentials;
      Object.assign(node, structuredClone(settings), { changed: true, dirty: true });
      RED.editor.validateNode(node);
      RED.events.emit("nodes:change", node);
      return event;
    });
    if (added.length > 0) {
      const { nodes, links } = RED.nodes.import(added, { markChanged: true });
      events.push({ t: "add", nodes: nodes.map(({ id }) => id), links, dirty });
    }
    if (events.length > 0) RED.nodes.dirty(true);
    RED.view.redraw(true);
    return events;
  }
}
