import { asError } from "../../src/base/errors";
import { readAddress, splitLogin } from "../../src/virtual-cam/http/address";
import { readServeSetting } from "../../src/virtual-cam/serve/settings";
import { readFeedSettings, readSourceSetting } from "../../src/virtual-cam/sources/settings";
import type { Webcam } from "../../src/virtual-cam/webcams/webcam";
import { get } from "../../src/workbench/editor/requests";
import { checked, checkedBy, NAME_AND_CAMERA, PALETTE_LOOK, prepareForm, when } from "../common/editor/form";
import { suggestPorts } from "../common/editor/suggestions";

const OTHER = "other";

/** The list writes into the text field, which shows only for a camera that is not in it. */
async function listWebcams(node: EditorNode): Promise<void> {
  const [list, input, tip] = [$("#avrcam-virtual-found"), $("#node-input-device"), $("#avrcam-virtual-found-tip")];
  const follow = (): void => {
    const isListed = list.find("option").is((_, option) => (option as HTMLOptionElement).value === input.val());
    list.val(isListed ? String(input.val()) : OTHER).trigger("change");
  };
  list.on("change", () => list.val() === OTHER || input.val(String(list.val())));
  follow();
  try {
    const devices = await get<Pick<Webcam, "id" | "name">[]>(["devices"]);
    list.find(`[value=${OTHER}]`).before(devices.map(({ id, name }) => new Option(name, id)));
    tip.text(devices.length > 0 ? "" : node._("virtual.noDevices"));
    if (input.val() !== "") follow();
  } catch (thrown) {
    tip.text(asError(thrown).message);
  }
}

/** Exported flows hold the address, and never the credentials. */
function moveLoginToCredentials(): void {
  const { rest, login } = splitLogin(String($("#node-input-url").val()).trim());
  if (!login) return;
  $("#node-input-url").val(rest);
  $("#node-input-user").val(login.user);
  if (login.password) $("#node-input-password").val(login.password);
}

RED.nodes.registerType("avrcam-virtual", {
  ...PALETTE_LOOK,
  icon: "avrcam-virtual.svg",
  paletteLabel: "virtual",
  outputs: 1,
  defaults: {
    ...NAME_AND_CAMERA,
    ...checkedBy(readFeedSettings, { ...readFeedSettings({}) }),
    device: checked("", readSourceSetting.device, when("source", "device")),
    captureSize: checked("640x480", readSourceSetting.captureSize, when("source", "device")),
    frameRate: checked(readSourceSetting.frameRate(""), readSourceSetting.frameRate, when("source", "device")),
    url: checked("", (value) => readAddress(value), when("source", "url")),
    verifyCertificate: { value: true },
    pollInterval: checked(readSourceSetting.pollInterval(""), readSourceSetting.pollInterval, when("source", "url")),
    file: checked("", readSourceSetting.file, when("source", "file")),
    loop: { value: true },
    timeout: checked("", readSourceSetting.timeout),
    serve: { value: "none" },
    serveHost: checked(readServeSetting.serveHost(""), readServeSetting.serveHost, when("serve", "tcp")),
    servePort: checked("", readServeSetting.servePort, when("serve", "tcp")),
    servePath: checked("", readServeSetting.servePath, when("serve", "serial")),
  },
  credentials: { user: { type: "text" }, password: { type: "password" } },
  label(): string {
    return this.name || this._(`virtual.labels.${this.source || "messages"}`);
  },
  oneditprepare(): void {
    prepareForm(this);
    suggestPorts($("#node-input-servePath"));
    void listWebcams(this);
    $("#node-input-url").on("blur", moveLoginToCredentials);
  },
  oneditsave: moveLoginToCredentials,
});
