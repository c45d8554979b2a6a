/** The editor's event that opens the full view. Its value is the id of a config node. Each form is a bundle of its own. */
export const OPEN_WORKBENCH = "avrcam:open-workbench";
