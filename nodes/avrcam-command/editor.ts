import { COMMAND_NAMES, readCommandName } from "../../src/core/commands/names";
import { checked, NAME_AND_CAMERA, PALETTE_LOOK, prepareForm } from "../common/editor/form";

RED.nodes.registerType("avrcam-command", {
  ...PALETTE_LOOK,
  icon: "avrcam-command.svg",
  paletteLabel: "command",
  outputs: 1,
  defaults: { ...NAME_AND_CAMERA, command: checked("", (value) => value && readCommandName(value)) },
  label(): string {
    return this.name || String(this.command || this._("command.label"));
  },
  oneditprepare(): void {
    const select = $("#node-input-command");
    select.append(COMMAND_NAMES.map((name) => new Option(name))).val(String(this.command ?? ""));
    prepareForm(this);
    const explain = (): void => {
      const name = COMMAND_NAMES.find((candidate) => candidate === select.val());
      $("#avrcam-command-tip").text(this._(`command.tips.${name ?? "fromMessage"}`));
    };
    select.on("change", explain);
    explain();
  },
});
