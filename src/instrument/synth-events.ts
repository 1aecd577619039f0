import { InputError, quote } from '../core/errors.ts';
import { SAMPLE_INDEX } from '../core/events.ts';
import { checkRange, type Range } from '../core/fields.ts';
import { ADJUST, EVERY_NOTE, KEY, RELEASE, SET, SILENCE, START, VIBRATO } from './portable/codes.ts';
import { VOICE_FIELDS, type VoiceSettings } from './voice-settings.ts';

/** What a synth event does, with the meaning of its last three numbers. Frequencies are in cycles/sample. */
export const Action = {
  /** id, frequency, level */
  start: START,
  /** id */
  release: RELEASE,
  /** id: a fade of a few milliseconds, whatever the release time */
  silence: SILENCE,
  /** id, frequency, level: for notes in their release too */
  adjust: ADJUST,
  /** id, depth from 0 to 1 */
  vibrato: VIBRATO,
  /** frequency offset, phase in turns, ACW / unity: for every voice */
  key: KEY,
  /** index in SETTING_KEYS, value */
  set: SET,
} as const;

export { EVERY_NOTE };
export const MAX_NOTE_ID = 2 ** 30 - 1;
export const SETTING_KEYS = Object.keys(VOICE_FIELDS) as (keyof VoiceSettings)[];

export type SynthEvent = [at: number, action: number, first: number, second: number, third: number];

export function settingEvents(at: number, settings: VoiceSettings): SynthEvent[] {
  return SETTING_KEYS.map((key, index) => [at, Action.set, index, Number(settings[key]), 0]);
}

export const NOTE_ID = { min: 0, max: MAX_NOTE_ID, integer: true };
/** A note may lie beyond clock/2, where it aliases. */
export const CYCLES = { min: 1e-18, max: 1e12 };
export const FRACTION = { min: 0, max: 1 };
export const OFFSET = { min: -1e12, max: 1e12 };

const NOTES = { ...NOTE_ID, min: EVERY_NOTE };
const SETTING_INDEX = { min: 0, max: SETTING_KEYS.length - 1, integer: true };

/** The ranges of each action's numbers. One that is left out is unused. */
const OPERANDS: Record<string, Range>[] = [
  { id: NOTE_ID, frequency: CYCLES, level: FRACTION },
  { id: NOTES },
  { id: NOTES },
  { id: NOTES, frequency: CYCLES, level: FRACTION },
  { id: NOTES, depth: FRACTION },
  { offset: OFFSET, phase: OFFSET, amplitude: FRACTION },
  { setting: SETTING_INDEX },
];

/** Checks one event, called `name` in errors: a list or a Float64Array of five numbers. */
export function checkSynthEvent(name: string, event: unknown): SynthEvent {
  if (!(Array.isArray(event) || event instanceof Float64Array) || event.length !== 5) {
    throw new InputError(`${name} must be a list of five numbers, not ${quote(event)}`);
  }
  checkRange(`${name}.at`, SAMPLE_INDEX, event[0]);
  const action = checkRange(`${name}.action`, { min: 0, max: Action.set, integer: true }, event[1]);
  const operands = Object.entries(OPERANDS[action]);
  for (let k = 0; k < 3; k++) {
    const [key, range] = operands[k] ?? [`${k + 2}`, OFFSET];
    checkRange(`${name}.${key}`, range, event[k + 2]);
  }
  if (action === Action.set) {
    const key = SETTING_KEYS[event[2]];
    const field = VOICE_FIELDS[key];
    checkRange(`${name}.${key}`, field.kind === 'number' ? field : { ...FRACTION, integer: true }, event[3]);
  }
  return event as SynthEvent;
}
