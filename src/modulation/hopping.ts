import type { Hertz } from '../core/words.ts';
import type { Modem } from './modem.ts';
import { xorshift } from './xorshift.ts';

export interface Slot {
  carrier: Hertz;
  /** The slot carries no data, but the preamble's 1: each channel arrives with a phase and gain of its own. */
  pilot: boolean;
}

/** Where each symbol after the preamble goes, without end. Sender and receiver both follow it. */
export function* slots(modem: Pick<Modem, 'channels' | 'hopping' | 'family'>): Generator<Slot, never> {
  const { channels, hopping, family } = modem;
  while (!hopping) yield { carrier: channels[0], pilot: false };
  const random = hopping.seed === undefined ? () => 0 : xorshift(hopping.seed);
  for (let index = 0; ; ) {
    // Any channel but the present one, so that every hop is one.
    index = (index + 1 + (random() % Math.max(1, channels.length - 1))) % channels.length;
    for (let k = 0; k < hopping.dwell; k++)
      yield { carrier: channels[index], pilot: k === 0 && family !== 'fsk' };
  }
}
