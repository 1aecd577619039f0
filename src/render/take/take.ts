import { EVENT_SIZE } from '../../core/portable/event.ts';
import type { NcoSettings, Output } from '../../core/settings.ts';
import type { Hertz } from '../../core/words.ts';
import { CHIP } from '../../hardware/ad9837/registers.ts';
import { HEADROOM_BITS } from '../../instrument/synth.ts';
import { MixerEvent } from '../mixer/events.ts';
import type { MixerSnapshot } from '../mixer/source-mixer.ts';

export const MAX_TAKE_BYTES = 256 * 2 ** 20;
export const MAX_TAKE_EVENTS = 4_000_000;

/** The datapath from some sample on. */
export interface Setup {
  nco: NcoSettings;
  output: Output;
  /** Replaces every register and voice. Without it they carry on. */
  state?: MixerSnapshot;
}

/** A performance: everything that reached the mixer, at the sample where it was applied. */
export interface Take {
  clock: Hertz;
  samples: number;
  /** The first is the start, and has a state. `setup` events give their places in this list. */
  setups: [Required<Setup>, ...Setup[]];
  /** Packed events in order of time, counted from the start. */
  events: Float64Array;
}

function usesChip({ setups, events }: Take): boolean {
  for (let k = 0; k < events.length; k += EVENT_SIZE) if (events[k + 1] === MixerEvent.chipFade) return true;
  return setups.some(({ state }) => state && (state.chip.fade.to > 0 || state.chip.fade.from > 0));
}

/** A take's samples are two bits wider than its widest L, up to 32, and are I/Q if any part of it is. */
export function takeFormat(take: Take): { amplitudeBits: number; output: Output } {
  const { setups } = take;
  const widest = setups.reduce(
    (bits, { nco }) => Math.max(bits, nco.amplitudeBits),
    usesChip(take) ? CHIP.amplitudeBits : 0,
  );
  return {
    amplitudeBits: Math.min(32, widest + HEADROOM_BITS),
    output: setups.some(({ output }) => output === 'iq') ? 'iq' : setups[0].output,
  };
}

/** The sound card's samples as integers of `bits` bits. */
export function toIntegers(samples: Float32Array, bits: number): Int32Array {
  const scale = 2 ** (bits - 1);
  const integers = new Int32Array(samples.length);
  for (let n = 0; n < samples.length; n++) {
    integers[n] = Math.max(-scale, Math.min(scale - 1, Math.round(samples[n] * scale)));
  }
  return integers;
}
