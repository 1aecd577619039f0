// The kernel can export only functions, so JavaScript reaches each portable class through ports like these.
import type { Int } from '../../core/portable/int.ts';
import { Mixer } from './mixer.ts';

export function newMixer(): Mixer {
  return new Mixer();
}

export function cellsOf(mixer: Mixer): Float64Array {
  return mixer.cells;
}

export function chooseOutputs(mixer: Mixer, cos: boolean, sin: boolean): void {
  mixer.wantsCos = cos;
  mixer.wantsSin = sin;
}

export function settle(mixer: Mixer, from: Int, to: Int): void {
  mixer.settle(from, to);
}
