// The kernel can export only functions, so JavaScript reaches each portable class through ports like these.
import type { Int } from '../../base/portable/int.ts';
import { BLOCK, STRETCH } from './bus.ts';
import { Mixer } from './mixer.ts';

export function newMixer(): Mixer {
  return new Mixer();
}

export function chooseOutputs(mixer: Mixer, cos: boolean, sin: boolean): void {
  mixer.wantsCos = cos;
  mixer.wantsSin = sin;
}

export function settle(mixer: Mixer, from: Int, to: Int): void {
  mixer.settle(from, to);
}

export function addToBlock(mixer: Mixer, first: Int): void {
  const cells = mixer.cells;
  for (let n: Int = 0; n < STRETCH; n++) cells[BLOCK + n] += cells[first + n];
}

/** Takes `fullNotes` times the table's full scale to 1. */
export function scaleBlock(mixer: Mixer, fullNotes: Int): void {
  const cells = mixer.cells;
  const scale = 1 / ((mixer.peak + 1) * fullNotes);
  for (let n: Int = 0; n < STRETCH; n++) cells[BLOCK + n] *= scale;
}
