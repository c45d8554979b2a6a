import type { Size } from "../../base/geometry";
import type { Fields } from "../../base/validate";
/** Hands over a picture, in any form that a message may hold. Resolves when it has been dealt with, and never rejects. */
export type Deliver = (payload: unknown) => Promise<void>;

/** Where pictures come from. Its feed does the rest: decoding, trying again, and telling the camera how it is. */
export interface Source {
  /**
   * Delivers pictures until the signal aborts, and then resolves once all that it holds is free. It rejects with the
   * cause, in a user's words, when it fails. A source whose pictures come in messages has none.
   */
  run?(deliver: Deliver, signal: AbortSignal): Promise<void>;
  /** The milliseconds between two pictures, where the settings tell. */
  interval?: number;
}

export interface SourceContext {
  /** The size at which the camera draws its built-in scene. */
  sceneSize: Size;
  credentials: Fields;
}

/** Throws if a setting is wrong. */
export type OpenSource = (fields: Fields, context: SourceContext) => Source;
