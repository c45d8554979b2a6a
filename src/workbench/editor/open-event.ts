/**
 * The editor's event that opens the full view, with the id of a config node.
 * Forms cannot call the workbench, since each is a bundle of its own.
 */
export const OPEN_WORKBENCH = "avrcam:open-workbench";
