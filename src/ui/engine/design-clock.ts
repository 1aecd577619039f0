// A radio-rate design is played at the same cycles/sample, and labelled in its own hertz.
import type { Hertz } from '../../core/words.ts';
import { session } from '../state/session.ts';
import { settings } from '../state/settings.ts';
import { context } from './context.ts';

/** The clock that frequencies are shown and typed against. */
export function shownClock(): Hertz {
  return settings.state.designClock || context.sampleRate;
}

// Notes and the modem are in the sound card's own hertz.
session.watch(['carrier'], ({ carrier }) => {
  if (carrier === 'note' || carrier === 'modem') settings.set({ designClock: 0 });
});
