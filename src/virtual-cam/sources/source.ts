import type { Size } from "../../base/geometry";
import type { Fields } from "../../base/validate";
import type { SensorSettings, SensorSwitch } from "../../core/protocol/registers";

export interface Delivery {
  /** It stays true until the source delivers another, as a file does, so it never goes stale. */
  isStanding?: boolean;
  /** Why its colors are not those that a player shows. */
  colorWarning?: string;
}

/**
 * Hands over a picture, in any form that a message may hold, or the error that stands for a damaged one. Resolves when it
 * has been dealt with, and never rejects.
 */
export type Deliver = (payload: unknown, delivery?: Delivery) => Promise<void>;

/** Where pictures come from. Its feed does the rest: decoding, trying again, and telling the camera how it is. */
export interface Source {
  /**
   * Delivers pictures until the signal aborts or it has no more, and settles once all that it holds is free. It rejects
   * with the cause, in a user's words, when it fails. A source whose pictures come in messages has none.
   */
  run?(deliver: Deliver, signal: AbortSignal): Promise<void>;
  /** The milliseconds between two pictures, where the settings tell. */
  interval?: number;
  /** The switches that `setSensor` takes. The source sets them again whenever its camera comes back. */
  sensorSwitches?: readonly SensorSwitch[];
  setSensor?(settings: SensorSettings): Promise<void>;
}

export interface SourceContext {
  /** The size at which the camera draws its built-in scene. */
  sceneSize: Size;
  /** Whether what it delivers goes on to a flow. */
  sendsImages: boolean;
  credentials: Fields;
  /** Larger pictures are shrunk, which a source may do sooner and more cheaply. */
  limit: Partial<Size>;
  /** As last set. */
  sensor(): SensorSettings;
  /** For a fault that does not stop the pictures. */
  onWarning(cause: Error): void;
}

/** Throws if a setting is wrong. */
export type OpenSource = (fields: Fields, context: SourceContext) => Source;
