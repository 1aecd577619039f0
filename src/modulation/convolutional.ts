// The rate-1/2 convolutional code of constraint length 7, with Viterbi's decoder for soft decisions.
import { countBits } from './packet.ts';

/** The newest bit is the register's lowest. */
const GENERATORS = [0o171, 0o133];
/** Zeros after the data, which bring the register back to 0. */
const TAIL = 6;
const STATES = 2 ** TAIL;

const outputs = (register: number): number[] => GENERATORS.map((taps) => countBits(register & taps) & 1);

export function codedBits(bytes: number): number {
  return GENERATORS.length * (8 * bytes + TAIL);
}

/** High bits first. */
export function encodeBytes(bytes: number[]): number[] {
  let register = 0;
  return Array.from({ length: 8 * bytes.length + TAIL }, (_, k) => {
    register = ((register << 1) | (((bytes[k >> 3] ?? 0) >> (7 - (k & 7))) & 1)) % (2 * STATES);
    return outputs(register);
  }).flat();
}

/** The likeliest bytes. Each coded bit's soft value is above 0 for a 1, and larger the surer it is. */
export function decodeBytes(soft: ArrayLike<number>): number[] {
  const sent = Array.from({ length: 2 * STATES }, (_, register) => outputs(register));
  const steps = soft.length / 2;
  const oldestBits = new Uint8Array(steps * STATES);
  let scores = new Float64Array(STATES).fill(-Infinity, 1);
  for (let step = 0; step < steps; step++) {
    const before = scores;
    const through = (register: number): number =>
      before[register >> 1] + sent[register][0] * soft[2 * step] + sent[register][1] * soft[2 * step + 1];
    scores = before.map((_, state) => {
      const zero = through(state);
      const one = through(state + STATES);
      oldestBits[step * STATES + state] = Number(one > zero);
      return Math.max(zero, one);
    });
  }
  const bytes = new Array<number>((steps - TAIL) / 8).fill(0);
  for (let step = steps - 1, state = 0; step >= 0; step--) {
    if (step < steps - TAIL) bytes[step >> 3] |= (state & 1) << (7 - (step & 7));
    state = (state + STATES * oldestBits[step * STATES + state]) >> 1;
  }
  return bytes;
}
