import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { encodePacket } from "../dist/src/core/protocol/messages.js";
import { VirtualDevice } from "../dist/src/virtual-cam/device/device.js";
import { heading, ms, percentile, report } from "./measure.mjs";

const LATENCY_PACKETS = 2000;
const CPU_SECONDS = 10;
const BATCH = 1000;

/** Eight objects that move, and leave often enough for ids to come and go. */
function packetAt(step) {
  const objects = Array.from({ length: 8 }, (_, index) => {
    const [x, y] = [11 + ((step + 20 * index) % 150), 18 * index];
    return { slot: index + 1, corners: [x, y, x + 10, y + 10] };
  });
  return encodePacket(objects);
}

/** Deploys a track node on a loopback device that sees nothing, and gives the socket to send packets on. */
async function connectDevice(nodeRed) {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const connected = once(server, "connection");
  await nodeRed.deploy([{ connection: "tcp", host: "127.0.0.1", port: server.address().port }], "avrcam-track");
  const [socket] = await connected;
  const device = Object.assign(new VirtualDevice({}), { onOutput: (bytes) => socket.write(bytes) });
  socket.setNoDelay().on("data", (bytes) => device.receive(bytes));
  socket.on("close", () => device.powerOff());
  server.close();
  while (!device.isTracking) await sleep(20);
  return socket;
}

async function measureLatency(nodeRed, socket) {
  const latencies = [];
  for (let step = 0; step < LATENCY_PACKETS; step++) {
    const packet = packetAt(step);
    socket.write(packet.subarray(0, -1));
    await sleep(3);
    const sentAt = performance.now();
    socket.write(packet.subarray(-1));
    await once(nodeRed, "msg");
    latencies.push(performance.now() - sentAt);
  }
  const slow = percentile(latencies, 0.99);
  report("last byte to msg", `median ${ms(percentile(latencies, 0.5))}, 99th percentile ${ms(slow)}`, "5 ms", slow < 5);
}

async function measureHeap(nodeRed, socket) {
  const batch = Buffer.concat(Array.from({ length: BATCH }, (_, step) => packetAt(step)));
  let awaited = 0;
  const count = ({ payload }) => payload.objects.length > 0 && --awaited === 0 && nodeRed.emit("batch");
  async function heapAfter(frames) {
    for (let sent = 0; sent < frames; sent += BATCH) {
      awaited = BATCH;
      socket.write(batch);
      await once(nodeRed, "batch");
    }
    // Until the last objects have been reported lost.
    await sleep(1000);
    globalThis.gc();
    return process.memoryUsage().heapUsed / 1e6;
  }
  nodeRed.on("msg", count);
  const before = await heapAfter(10_000);
  const growth = (await heapAfter(1e6)) - before;
  nodeRed.off("msg", count);
  report("heap growth over a million frames", `${growth.toFixed(2)} MB`, "5 MB", growth < 5);
}

async function measureCpu(nodeRed) {
  await nodeRed.deploy(Array(16).fill({}), "avrcam-track");
  await sleep(3000);
  let frames = 0;
  const count = () => frames++;
  const before = process.cpuUsage();
  nodeRed.on("msg", count);
  await sleep(1000 * CPU_SECONDS);
  nodeRed.off("msg", count);
  const { user, system } = process.cpuUsage(before);
  const percent = (user + system) / 1e4 / CPU_SECONDS;
  const rate = frames / 16 / CPU_SECONDS;
  report(
    "16 virtual cameras",
    `${percent.toFixed(1)}% of one core, at ${rate.toFixed(1)} frames a second each`,
    "25%",
    percent < 25,
  );
}

export async function benchLink(nodeRed) {
  heading("Packets through the driver and avrcam-track");
  const socket = await connectDevice(nodeRed);
  await measureLatency(nodeRed, socket);
  await measureHeap(nodeRed, socket);
  await measureCpu(nodeRed);
}
