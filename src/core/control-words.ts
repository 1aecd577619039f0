import { InputError, quote } from '../base/errors.ts';
import { checkKeys, checkRange, type Range } from '../base/fields.ts';
import { AT } from './portable/event.ts';
import { ACW_SLOT, FCW_SLOT, PCW_SLOT, RESET_SLOT, WORDS_SIZE } from './portable/registers.ts';
import { ACW_FIELD, wordRange } from './words.ts';

/** One write to the NCO. Words that are left out keep their values. */
export interface ControlWords {
  /** The frequency control word, N bits wide. It shows in the next sample, with the phase continuous. */
  fcw?: number;
  /** The phase control word, N bits wide, which is added to the accumulator's phase. */
  pcw?: number;
  /** The amplitude control word, from 0 for silence to 65536 for full scale. */
  acw?: number;
  /** Clears the accumulator and the error feedback. The other words and the dither generator stay. */
  reset?: boolean;
}

/** Control words, and when to write them. */
export interface ControlEvent extends ControlWords {
  /** The sample before which the words are written, counted from 0. */
  at: number;
}

interface Word {
  /** Its place in a packed write, where `Registers.apply` reads it. */
  slot: number;
  /** A `phase` word is N bits wide. It is packed as a fraction of 2^N, which stays true if N changes before it is due. */
  values: 'phase' | 'flag' | Range;
}

/** The one declaration of the words. Checking them, packing them and the nodes' keys all come from it. */
const WORDS: Record<keyof ControlWords, Word> = {
  fcw: { slot: FCW_SLOT, values: 'phase' },
  pcw: { slot: PCW_SLOT, values: 'phase' },
  acw: { slot: ACW_SLOT, values: ACW_FIELD },
  reset: { slot: RESET_SLOT, values: 'flag' },
};

export const WORD_NAMES = Object.keys(WORDS) as (keyof ControlWords)[];
const WORD_LIST = WORD_NAMES.map((key) => ({ key, ...WORDS[key] }));
export const SAMPLE_INDEX = { min: 0, max: Number.MAX_SAFE_INTEGER, integer: true };

const EVENT_KEYS = ['at', ...WORD_NAMES];

/** Checks one event, called `name` in errors. */
export function checkEvent(name: string, event: unknown, accumulatorBits: number): ControlEvent {
  const given = checkKeys(name, EVENT_KEYS, event);
  checkRange(`${name}.at`, SAMPLE_INDEX, given.at);
  for (const { key, values } of WORD_LIST) {
    const value = given[key];
    if (value === undefined) continue;
    if (values !== 'flag')
      checkRange(`${name}.${key}`, values === 'phase' ? wordRange(accumulatorBits) : values, value);
    else if (typeof value !== 'boolean')
      throw new InputError(`${name}.${key} must be true or false, not ${quote(value)}`);
  }
  return event as ControlEvent;
}

/** Packs one write for an accumulator that wraps at `modulus`, with NaN for each word that is left out. */
export function packWords(words: ControlWords, modulus: number, packed: Float64Array, offset = 0): void {
  for (let k = 0; k < WORD_LIST.length; k++) {
    const { key, slot, values } = WORD_LIST[k];
    const value = +(words[key] ?? Number.NaN);
    packed[offset + slot] = values === 'phase' ? value / modulus : value;
  }
}

export function packEvents(events: readonly ControlEvent[], accumulatorBits: number): Float64Array {
  const packed = new Float64Array(events.length * WORDS_SIZE);
  events.forEach((event, index) => {
    packed[index * WORDS_SIZE + AT] = event.at;
    packWords(event, 2 ** accumulatorBits, packed, index * WORDS_SIZE);
  });
  return packed;
}

/** Whether the packed write that starts at `offset` is within range. */
export function areValidWords(packed: Float64Array, offset: number): boolean {
  return !WORD_LIST.some(
    ({ slot, values }) =>
      packed[offset + slot] < 0 || packed[offset + slot] > (typeof values === 'string' ? 1 : values.max),
  );
}
