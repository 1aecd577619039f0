import { pickFields } from '../../base/fields.ts';
import { type Hertz, resolution } from '../../core/words.ts';
import type { Patch } from '../../instrument/sounds.ts';
import { VOICE_FIELDS } from '../../instrument/voice-settings.ts';
import type { PageSettings } from './fields.ts';
import { ncoOf } from './settings.ts';

/** The settings that make up a sound. */
export function patchOf(state: PageSettings): Patch {
  return { nco: ncoOf(state), voices: pickFields(VOICE_FIELDS, state), level: state.level };
}

export function settingsOf({ nco, voices, level }: Patch): Partial<PageSettings> {
  return { ...nco, ...voices, level };
}

/** Choosing a sound also ends keying and hopping, which would not let it be heard for what it is. */
export function choiceOf(patch: Patch): Partial<PageSettings> {
  return { ...settingsOf(patch), keying: 'fsk', hop: false };
}

/** The N of most named sounds, which tunes finely at any clock. */
export const WIDE_ACCUMULATOR = 32;
/** With steps this small, middle C is within 4 cents, and the slowest modem still fits. */
const COARSEST_STEP: Hertz = 1;

/** Whether the accumulator is too narrow to play notes in tune. */
export function isTooCoarse({ accumulatorBits }: PageSettings, clock: Hertz): boolean {
  return resolution(clock, accumulatorBits) > COARSEST_STEP;
}
