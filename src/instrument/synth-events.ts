import { VOICE_FIELDS, type VoiceSettings } from './voice-settings.ts';

/** What a synth event does, with the meaning of its last three numbers. Frequencies are in cycles/sample. */
export const Action = {
  /** id, frequency, level */
  start: 0,
  /** id */
  release: 1,
  /** id: a fade of a few milliseconds, whatever the release time */
  silence: 2,
  /** id, frequency, level: for notes in their release too */
  adjust: 3,
  /** id, depth from 0 to 1 */
  vibrato: 4,
  /** frequency offset, phase in turns, ACW / unity: for every voice */
  key: 5,
  /** index in SETTING_KEYS, value */
  set: 6,
} as const;

/** In place of a note's id. */
export const EVERY_NOTE = -1;
export const MAX_NOTE_ID = 2 ** 30 - 1;
export const SETTING_KEYS = Object.keys(VOICE_FIELDS) as (keyof VoiceSettings)[];

export type SynthEvent = [at: number, action: number, first: number, second: number, third: number];

export function settingEvents(at: number, settings: VoiceSettings): SynthEvent[] {
  return SETTING_KEYS.map((key, index) => [at, Action.set, index, Number(settings[key]), 0]);
}
