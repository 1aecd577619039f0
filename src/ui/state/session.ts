import type { Hertz, Turns } from '../../core/words.ts';
import { UNITY_ACW } from '../../core/words.ts';
import { Store } from './store.ts';

/** What live keying does to the carrier, be it the test tone or the held note. */
export interface Keyed {
  /** Added to the frequency. */
  shift: Hertz;
  phase: Turns;
  acw: number;
}

export const UNKEYED: Keyed = { shift: 0, phase: 0, acw: UNITY_ACW };

interface Session {
  /** Whether the user has started audio and not stopped it. */
  running: boolean;
  /** What is sounding: the test tone, notes, the modem or the AD9837 model. */
  carrier: 'off' | 'tone' | 'note' | 'modem' | 'chip';
  /** The latest note played. */
  noteFrequency: Hertz;
  keyed: Keyed;
  errorOnly: boolean;
  /** How much "Error only" amplifies, in dB. */
  errorGain: number;
  /** Counts presses of Escape and stops of audio: whatever sounds or is scheduled should end. */
  panics: number;
}

/** What is happening now, as opposed to settings. None of it is stored. */
export const session = new Store<Session>({
  running: false,
  carrier: 'off',
  noteFrequency: 0,
  keyed: UNKEYED,
  errorOnly: false,
  errorGain: 0,
  panics: 0,
});

export function panic(): void {
  session.set({ carrier: 'off', keyed: UNKEYED, panics: session.state.panics + 1 });
}
