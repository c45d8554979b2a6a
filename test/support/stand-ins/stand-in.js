#!/usr/bin/env node
// Stands in for the programs that need a physical camera. The listings follow the programs' sources and public reports.
// With STAND_IN_FOLDER, it notes each call there, and a file "fault" holds what it says as it fails, or "silent".
const { appendFileSync, existsSync, readFileSync } = require("node:fs");
const { basename, join } = require("node:path");

const [program, line] = [basename(process.argv[1]), process.argv.slice(2).join(" ")];
const folder = process.env.STAND_IN_FOLDER;
if (folder) appendFileSync(join(folder, "calls"), `${program} ${line}\n`);
const fault = () => (folder && existsSync(join(folder, "fault")) ? readFileSync(join(folder, "fault"), "utf8") : "");

const ANSWERS = [
  [
    /-f v4l2 -list_formats/,
    "[video4linux2,v4l2 @ 0x55d0]",
    [
      "Compressed:       mjpeg :          Motion-JPEG : 1920x1080 1280x720 640x480",
      "Raw       :     yuyv422 :           YUYV 4:2:2 : 640x480 320x240",
      "Raw       : Unsupported :          Y/UV 4:2:0 : 160x120",
    ],
  ],
  [
    /avfoundation -list_devices/,
    "[AVFoundation indev @ 0x7f8]",
    [
      "AVFoundation video devices:",
      "[0] FaceTime HD Camera",
      "[1] 4K: USB Camera",
      "[2] Capture screen 0",
      "AVFoundation audio devices:",
      "[0] MacBook Pro Microphone",
    ],
  ],
  [
    /avfoundation -video_size 1x1/,
    "[avfoundation @ 0x7f8]",
    [
      "Selected video size (1x1) is not supported by the device.",
      "Supported modes:",
      "  1280x720@[1.000000 30.000000]fps",
      "  640x480@[29.970030 29.970030]fps",
      "  640x480@[5.000000 5.000000]fps",
    ],
  ],
  [
    /dshow -list_devices/,
    "[dshow @ 000001c8]",
    [
      '"USB Camera" (video)',
      '  Alternative name "@device_pnp_first"',
      '"USB Camera" (video)',
      '  Alternative name "@device_pnp_second"',
      '"OBS Virtual Camera" (none)',
      '  Alternative name "@device_sw_obs"',
      '"Microphone (Realtek(R) Audio)" (audio)',
      '  Alternative name "@device_cm_mic"',
    ],
  ],
  [
    /dshow -list_options/,
    "[dshow @ 000001c8]",
    [
      ' Pin "Capture" (alternative pin name "0")',
      "  pixel_format=yuyv422  min s=640x480 fps=5 max s=640x480 fps=30",
      "  vcodec=mjpeg  min s=640x480 fps=30 max s=640x480 fps=30 (pc, bt470bg/bt709/unknown, center)",
    ],
  ],
  [
    /--list-cameras/,
    "",
    [
      "Available cameras",
      "-----------------",
      "0 : imx219 [3280x2464 10-bit RGGB] (/base/soc/i2c0mux/i2c@1/imx219@10)",
      "    Modes: 'SRGGB10_CSI2P' : 640x480 [206.65 fps - (1000, 752)/1280x960 crop]",
      "                             1640x1232 [41.85 fps - (0, 0)/3280x2464 crop]",
      "                             1920x1080 [47.57 fps - (680, 692)/1920x1080 crop]",
      "                             3280x2464 [21.19 fps - (0, 0)/3280x2464 crop]",
    ],
  ],
  [
    /two-modes -L$/,
    "",
    [
      "                  auto_exposure 0x009a0901 (menu)   : min=0 max=3 default=0 value=1 (Manual Mode)",
      "\t\t\t\t0: Auto Mode",
      "\t\t\t\t1: Manual Mode",
    ],
  ],
  [
    / -L$/,
    "",
    [
      "        white_balance_automatic 0x0098090c (bool)   : default=1 value=1",
      "                  exposure_auto 0x009a0901 (menu)   : min=0 max=3 default=3 value=3",
      "\t\t\t\t1: Manual Mode",
      "\t\t\t\t3: Aperture Priority Mode",
      "         exposure_auto_priority 0x009a0903 (bool)   : default=0 value=1",
    ],
  ],
  [/ -c \w+=\d$/, "", []],
];

const [, prefix, lines] = ANSWERS.find(([pattern]) => pattern.test(line)) ?? [];
if (lines) {
  const isFfmpeg = program === "ffmpeg";
  for (const text of lines) (isFfmpeg ? console.error : console.log)(isFfmpeg ? `${prefix} ${text}` : text);
  process.exitCode = isFfmpeg ? 1 : 0;
} else {
  const picture = readFileSync(join(__dirname, "two-boxes.jpg"));
  const ppm = Buffer.concat([Buffer.from("P6\n8 8\n255\n"), Buffer.alloc(192, Buffer.of(224, 32, 32))]);
  setInterval(() => {
    const said = fault();
    if (!said) process.stdout.write(line.includes("-c:v ppm") ? ppm : picture);
    else if (said !== "silent") process.stderr.write(`${said}\n`, () => process.exit(1));
  }, 40);
}
