import { pickFields } from '../../base/fields.ts';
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
