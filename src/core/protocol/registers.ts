import { invalid } from "../../base/errors";
import { isUnset, quote, readBoolean, readByte, readFields, readList, refuseUnknownFields } from "../../base/validate";

export type RegisterWrite = readonly [register: number, value: number];

const SWITCHES = {
  autoWhiteBalance: { register: 18, on: 44, off: 40 },
  autoAdjust: { register: 19, on: 1, off: 0 },
  fluorescentFilter: { register: 45, on: 7, off: 3 },
} as const;

export type SensorSwitch = keyof typeof SWITCHES;

/** A switch that is absent is left as the camera has it. */
export type SensorSettings = Partial<Record<SensorSwitch, boolean>>;

export const SENSOR_SWITCHES = Object.keys(SWITCHES) as SensorSwitch[];

/** An aborted dump leaves the sensor at half speed, where it tracks red as blue. This mends it. */
export const FULL_SPEED: RegisterWrite = [17, 0];

const MAX_REGISTER_WRITES = 64;

// The processor runs on the sensor's clock and expects one pixel format: any other value here can stop it.
const SAFE_VALUES = new Map<number, readonly number[]>([
  [17, [0]],
  [18, [40, 44]],
  [19, [0, 1]],
  [20, []],
  [40, []],
  [57, []],
]);

export function canStopCamera([register, value]: RegisterWrite): boolean {
  return SAFE_VALUES.get(register)?.includes(value) === false;
}

export function readSensorSettings(value: unknown): SensorSettings {
  const fields = readFields(value, "sensor", "{autoWhiteBalance: true, autoAdjust: false}");
  refuseUnknownFields(fields, SENSOR_SWITCHES, "sensor");
  const given = SENSOR_SWITCHES.filter((key) => !isUnset(fields[key]));
  return Object.fromEntries(given.map((key) => [key, readBoolean(fields[key], `sensor.${key}`)]));
}

export function sensorWrites(settings: SensorSettings): RegisterWrite[] {
  return SENSOR_SWITCHES.filter((key) => settings[key] !== undefined).map((key) => {
    const { register, on, off } = SWITCHES[key];
    return [register, settings[key] ? on : off];
  });
}

export function sensorSettingsOf(registers: ReadonlyMap<number, number>): SensorSettings {
  const written = SENSOR_SWITCHES.filter((key) => registers.has(SWITCHES[key].register));
  return Object.fromEntries(written.map((key) => [key, registers.get(SWITCHES[key].register) === SWITCHES[key].on]));
}

export function readRegisterWrites(value: unknown, force: boolean): RegisterWrite[] {
  const list = readList(value, "registers", "a list of [number, value] pairs");
  if (list.length === 0 || list.length > MAX_REGISTER_WRITES) {
    throw invalid(`registers must hold 1 to ${MAX_REGISTER_WRITES} pairs, but it holds ${list.length}.`);
  }
  const writes = list.map((pair): RegisterWrite => {
    if (!Array.isArray(pair) || pair.length !== 2) {
      throw invalid(`Each register must be a [number, value] pair, but one is ${quote(pair)}.`);
    }
    const register = readByte(pair[0], "A register's number");
    return [register, readByte(pair[1], `The value for register ${register}`)];
  });
  const risky = force ? undefined : writes.find(canStopCamera);
  if (risky) {
    throw invalid(
      `Writing ${risky[1]} to register ${risky[0]} can stop the camera until it is power-cycled. ` +
        "If you mean it, use setRegisters with force: true.",
    );
  }
  return writes;
}
