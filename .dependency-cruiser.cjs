// Each list runs from the top down: a part may import only from the parts after it.
const LAYERS = {
  "": [
    "nodes",
    "src/workbench",
    "src/[^/]+\\.ts",
    "src/stream",
    "src/virtual-cam",
    "src/core",
    "src/vision",
    "src/base",
  ],
  "src/virtual-cam/": ["serve", "cameras", "device", "view", "sources", "webcams", "programs", "http"],
  "src/core/": [
    "commands",
    "snapshots",
    "overlay",
    "recordings",
    "states",
    "lines",
    "zones",
    "tracking",
    "session",
    "link",
    "camera",
    "identity",
    "workers",
    "colors",
    "protocol",
  ],
  "src/vision/": ["formats", "states", "lines", "teaching", "analysis", "scanner", "objects", "color", "pixels"],
  "src/workbench/editor/": ["panels", "viewer", "colors", "flow", "kit"],
};

const upward = Object.entries(LAYERS).flatMap(([parent, parts]) =>
  parts.slice(1).map((part, index) => ({
    name: "imports-point-down",
    severity: "error",
    from: { path: `^${parent}${part}(/|$)` },
    to: { path: `^${parent}(${parts.slice(0, index + 1).join("|")})(/|$)` },
  })),
);

module.exports = {
  forbidden: [
    ...upward,
    { name: "no-cycles", severity: "error", from: {}, to: { circular: true } },
    {
      name: "only-adapters-know-node-red",
      severity: "error",
      from: { path: "^src/", pathNot: "^src/workbench/" },
      to: { path: "node-red" },
    },
  ],
  options: { tsPreCompilationDeps: true, doNotFollow: { path: "node_modules" } },
};
