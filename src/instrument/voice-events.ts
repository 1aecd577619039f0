import type { PackedEvent } from '../core/event-queue.ts';
import { ADJUST, EVERY_NOTE, KEY, RELEASE, SET, SILENCE, START, VIBRATO } from './portable/codes.ts';
import { type CompleteVoiceSettings, VOICE_FIELDS } from './voice-settings.ts';

/** What a voice event does, with the meaning of its last three numbers. Frequencies are in cycles/sample. */
export const VoiceEvent = {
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
export const SETTING_KEYS = Object.keys(VOICE_FIELDS) as (keyof CompleteVoiceSettings)[];

export function settingEvents(at: number, settings: CompleteVoiceSettings): PackedEvent[] {
  return SETTING_KEYS.map((key, index) => [at, VoiceEvent.set, index, Number(settings[key]), 0]);
}

export const NOTE_ID = { min: 0, max: MAX_NOTE_ID, integer: true };
/** A note may lie beyond clock/2, where it aliases. */
export const CYCLES_RANGE = { min: 1e-18, max: 1e12 };
export const FRACTION = { min: 0, max: 1 };
export const OFFSET = { min: -1e12, max: 1e12 };
