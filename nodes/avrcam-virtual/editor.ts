import { readServeSetting } from "../../src/virtual-cam/serve/settings";
import { readFeedSettings } from "../../src/virtual-cam/sources/settings";
import { readUrlSetting } from "../../src/virtual-cam/sources/url-settings";
import { checked, checkedBy, NAME_AND_CAMERA, PALETTE_LOOK, prepareForm, when } from "../common/editor/form";
import { suggestPorts } from "../common/editor/suggestions";

RED.nodes.registerType("avrcam-virtual", {
  ...PALETTE_LOOK,
  icon: "avrcam-virtual.svg",
  paletteLabel: "virtual",
  outputs: 1,
  defaults: {
    ...NAME_AND_CAMERA,
    ...checkedBy(readFeedSettings, { ...readFeedSettings({}) }),
    url: checked("", readUrlSetting.url, when("source", "url")),
    pollInterval: checked(readUrlSetting.pollInterval(""), readUrlSetting.pollInterval, when("source", "url")),
    serve: { value: "none" },
    serveHost: checked(readServeSetting.serveHost(""), readServeSetting.serveHost, when("serve", "tcp")),
    servePort: checked("", readServeSetting.servePort, when("serve", "tcp")),
    servePath: checked("", readServeSetting.servePath, when("serve", "serial")),
  },
  credentials: { user: { type: "text" }, password: { type: "password" } },
  label(): string {
    return this.name || this._("virtual.label");
  },
  oneditprepare(): void {
    prepareForm(this);
    suggestPorts($("#node-input-servePath"));
  },
});
