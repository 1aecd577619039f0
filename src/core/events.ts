import { InputError, quote } from '../base/errors.ts';
import { checkKeys, checkRange } from '../base/fields.ts';
import { ACW_FIELD, wordRange } from './words.ts';

/** One write to the NCO. Words left out keep their values. */
export interface ControlWords {
  /** Frequency control word, N bits. It shows in the next sample, with the phase continuous. */
  fcw?: number;
  /** Phase control word, N bits. */
  pcw?: number;
  /** Amplitude control word, 0 to 65536. */
  acw?: number;
  /** Clears the accumulator and the error feedback. The words and the dither generator stay. */
  reset?: boolean;
}

export interface ControlEvent extends ControlWords {
  /** The sample before which the words are written. */
  at: number;
}

export const SAMPLE_INDEX = { min: 0, max: Number.MAX_SAFE_INTEGER, integer: true };

const EVENT_KEYS = ['at', 'fcw', 'pcw', 'acw', 'reset'];

/** Checks one event, called `name` in errors. */
export function checkEvent(name: string, event: unknown, accumulatorBits: number): ControlEvent {
  const { at, fcw, pcw, acw, reset } = checkKeys(name, EVENT_KEYS, event);
  const word = wordRange(accumulatorBits);
  checkRange(`${name}.at`, SAMPLE_INDEX, at);
  if (fcw !== undefined) checkRange(`${name}.fcw`, word, fcw);
  if (pcw !== undefined) checkRange(`${name}.pcw`, word, pcw);
  if (acw !== undefined) checkRange(`${name}.acw`, ACW_FIELD, acw);
  if (reset !== undefined && typeof reset !== 'boolean') {
    throw new InputError(`${name}.reset must be true or false, not ${quote(reset)}`);
  }
  return event as ControlEvent;
}
