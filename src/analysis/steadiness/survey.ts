// The first walk through a signal: its extremes and its strongest frequency, wherever in it the tone may be.

import { InputError } from '../../base/errors.ts';
import { chunksOf, type Signal } from '../../base/signal.ts';
import { centred, clamp, mean } from '../../base/statistics.ts';
import { strongestFrequency } from '../fit/strongest.ts';

/** The frequency is sought in the means of CELLS parts of the signal, and in its loudest EXCERPT samples. */
const CELLS = 4096;
export const EXCERPT = 32_768;
/** A tone with fewer cycles than this in the excerpt is better seen in the means of the cells. */
const FEW_CYCLES = 8;
/** Both may show the same tone, and the excerpt gives it better, so the means must show this much more power. */
const SLOW_MARGIN = 1.5;

/** A channel's most extreme value on one side, and the next. */
export interface Extreme {
  channel: number;
  sign: number;
  /** Both are multiplied by `sign`. */
  top: number;
  second: number;
}

function widen(extreme: Extreme, samples: Float64Array): void {
  let { top, second, sign } = extreme;
  for (let n = 0; n < samples.length; n++) {
    const value = sign * samples[n];
    if (value <= second || value === top) continue;
    second = Math.min(top, value);
    top = Math.max(top, value);
  }
  Object.assign(extreme, { top, second });
}

/** The first of the `span` cells in a row that vary most. */
function loudestCell(means: Float64Array[], squares: Float64Array, span: number): number {
  let [best, most, power] = [0, -1, 0];
  const sums = means.map(() => 0);
  for (let cell = 0; cell < squares.length; cell++) {
    power += squares[cell] - (squares[cell - span] ?? 0);
    for (const [channel, values] of means.entries())
      sums[channel] += values[cell] - (values[cell - span] ?? 0);
    const variance = sums.reduce((rest, sum) => rest - (sum * sum) / span, power);
    if (cell + 1 >= span && variance > most) [best, most] = [cell + 1 - span, variance];
  }
  return best;
}

/** `cycles` is undefined if the signal never changes. `share` is about how much of its power the tone has. */
export function survey(signal: Signal): { extremes: Extreme[]; cycles?: number; share: number } {
  const { length } = signal;
  const size = Math.ceil(length / CELLS);
  const origins = signal.read(0, 1).map(([first]) => first);
  const extremes = origins.flatMap((_, channel) =>
    [1, -1].map((sign) => ({ channel, sign, top: -Infinity, second: -Infinity })),
  );
  const squares = new Float64Array(Math.floor(length / size));
  const means = origins.map(() => new Float64Array(squares.length));
  for (const [chunk, start] of chunksOf(signal)) {
    for (const extreme of extremes) widen(extreme, chunk[extreme.channel]);
    chunk.forEach((samples, channel) => {
      for (let n = 0; n < samples.length; ) {
        const cell = Math.floor((start + n) / size);
        let [sum, square] = [0, 0];
        for (const end = Math.min(samples.length, (cell + 1) * size - start); n < end; n++) {
          const value = samples[n] - origins[channel];
          sum += value;
          square += value * value;
        }
        if (!Number.isFinite(square)) {
          const first = samples.findIndex((value) => !Number.isFinite(value ** 2));
          const at = start + Math.max(0, first);
          throw new InputError(`the samples hold NaN or an infinite value, first at sample ${at}`);
        }
        if (cell === squares.length) continue;
        means[channel][cell] += sum / size;
        squares[cell] += square / size;
      }
    });
  }
  if (extremes.every(({ second }) => second === -Infinity)) return { extremes, share: 0 };
  const span = Math.ceil(EXCERPT / size);
  const middle = (loudestCell(means, squares, span) + span / 2) * size;
  const from = clamp(Math.round(middle - EXCERPT / 2), 0, length - EXCERPT);
  const excerpt = signal.read(from, Math.min(length, EXCERPT));
  const fast = strongestFrequency(excerpt);
  const power = 2 * mean(centred(excerpt[0]).map((sample) => sample ** 2));
  if (length <= EXCERPT) return { extremes, cycles: fast.cycles, share: fast.power / power };
  const slow = strongestFrequency(means);
  const unresolved = Math.abs(fast.cycles) * EXCERPT < FEW_CYCLES && Math.abs(fast.cycles) * size < 0.25;
  const cycles = slow.power > SLOW_MARGIN * fast.power || unresolved ? slow.cycles / size : fast.cycles;
  return { extremes, cycles, share: Math.max(fast.power, slow.power) / power };
}
