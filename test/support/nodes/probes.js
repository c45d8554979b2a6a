// Nodes that tests deploy beside ours.
const { readFileSync } = require("node:fs");

const STATUS = "STATUS ";

/** The main thread's own time, so that a busy machine does not count as a stall. */
const busyMs = () => Number(readFileSync(`/proc/self/task/${process.pid}/schedstat`, "utf8").split(" ")[0]) / 1e6;

// Not resourceUsage().maxRSS, which starts at that of the process that started this one.
const peakMegabytes = () =>
  Math.round((1024 * /VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]) / 1e6);

module.exports = (RED) => {
  RED.nodes.registerType("slow-close", function SlowClose(definition) {
    RED.nodes.createNode(this, definition);
    this.on("close", (_removed, done) => {
      this.log("closing slowly");
      setTimeout(done, 700);
    });
  });

  let forgetStalls = () => {};

  /** Sends `as` of a file's bytes `times`. Making the payload does not count as a stall. */
  RED.nodes.registerType("file-sender", function FileSender(definition) {
    RED.nodes.createNode(this, definition);
    const payloadOf = new Function("bytes", "index", `return ${definition.as}`);
    this.on("input", async () => {
      const bytes = readFileSync(definition.file);
      const payloads = Array.from({ length: definition.times }, (_, index) => payloadOf(bytes, index));
      forgetStalls();
      for (const payload of payloads) {
        this.send({ payload });
        if (bytes.length > 1000) await new Promise(setImmediate);
      }
    });
  });

  RED.nodes.registerType("stall-meter", function StallMeter(definition) {
    RED.nodes.createNode(this, definition);
    let [last, longest] = [undefined, 0];
    forgetStalls = () => {
      last = undefined;
    };
    const timer = setInterval(() => {
      longest = Math.max(longest, busyMs() - (last ?? busyMs()));
      last = busyMs();
    }, 2);
    this.on("input", () => this.log(`stall ${Math.round(longest)} peak ${peakMegabytes()}`));
    this.on("close", () => clearInterval(timer));
  });

  RED.events.on("node-status", ({ id, status }) => console.log(STATUS + JSON.stringify({ id, ...status })));
};
