// The part of the editor's API that we use. @types/node-red stops at version 1.

declare module "*.css";

interface EditorNode extends Record<string, unknown> {
  id: string;
  type: string;
  name?: string;
  changed?: boolean;
  dirty?: boolean;
  /** Looks a text up in the node's own locale file. */
  _(key: string): string;
  _def: EditorNodeType;
}

interface EditorProperty {
  value: unknown;
  /** Ours: what a saved flow without it means, where a new node starts with another value. */
  leftOut?: unknown;
  type?: string;
  required?: boolean;
  /** Returns true, or the reason. Node-RED shows the reason only if the function declares both parameters. */
  validate?(this: EditorNode, value: unknown, options: unknown): true | string;
}

interface EditorNodeType {
  category: string;
  defaults: Record<string, EditorProperty>;
  credentials?: Record<string, { type: "text" | "password" }>;
  color?: string;
  icon?: string;
  inputs?: number;
  outputs?: number;
  paletteLabel?: string;
  label(this: EditorNode): string;
  labelStyle?(this: EditorNode): string;
  outputLabels?(this: EditorNode, index: number): string;
  onadd?(this: EditorNode): void;
  oneditprepare?(this: EditorNode): void;
  oneditsave?(this: EditorNode): void;
}

interface SidebarTab {
  id: string;
  name: string;
  label: string;
  iconClass: string;
  content: HTMLElement;
  enableOnEdit: boolean;
  pinned: boolean;
  action: string;
}

declare const RED: {
  _(key: string, values?: Record<string, unknown>): string;
  actions: { add(name: string, run: () => void): void; remove(name: string): void; invoke(name: string): void };
  editor: { validateNode(node: EditorNode): void; editConfig(name: string, type: string, id: string): void };
  events: {
    on(name: string, listener: (value?: unknown) => unknown): void;
    off(name: string, listener: (value?: unknown) => unknown): void;
    emit(name: string, value?: unknown): void;
  };
  history: { push(event: Record<string, unknown>): void; list(): Record<string, unknown>[] };
  nodes: {
    registerType(type: string, definition: EditorNodeType): void;
    getType(type: string): EditorNodeType | undefined;
    id(): string;
    filterNodes(filter: { type?: string; z?: string }): EditorNode[];
    import(
      nodes: Record<string, unknown>[],
      options: { markChanged: boolean },
    ): { nodes: EditorNode[]; links: unknown[] };
    node(id: string): EditorNode | null | undefined;
    workspace(id: string): { label: string; disabled: boolean } | undefined;
    subflow(id: string): object | undefined;
    eachConfig(visit: (node: EditorNode) => void): void;
    dirty(isDirty?: boolean): boolean;
  };
  clipboard: { copyText(text: string, near: JQuery, messageKey: string): void };
  /** The message is HTML. */
  notify(message: string, options: { type: "warning"; timeout: number }): unknown;
  plugins: { registerPlugin(id: string, plugin: { onadd(): void; onremove(): void }): void };
  sidebar: { addTab(tab: SidebarTab): void; removeTab(id: string): void; show(id: string): void };
  user: { hasPermission(permission: string): boolean };
  view: { redraw(force?: boolean): void };
  settings: Record<string, unknown>;
  workspaces: { active(): string; isLocked(id: string): boolean };
};
