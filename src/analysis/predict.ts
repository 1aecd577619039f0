import { checkField, checkObject, checkRange } from '../base/fields.ts';
import { CLOCK_FIELD, OUTPUT_FIELD, type Output, resolveSettings } from '../core/settings.ts';
import { fcwToFrequency, type Hertz, repeatPeriod, wordRange } from '../core/words.ts';
import type { Spur } from './measurement.ts';

/** The oscillator and the tone whose spurs `predictSpurs` works out. */
export interface PredictOptions {
  /** N, the width of the phase accumulator. */
  accumulatorBits: number;
  /** B, how many of its top bits address the sine table. */
  phaseBits: number;
  /** The frequency control word, which is added to the accumulator at each sample. */
  fcw: number;
  /** The sample rate. */
  clock: Hertz;
  /** With `iq`, frequencies have a sign. The default is `sin`. */
  output?: Output;
  /** The most spurs to list. The default is 32. */
  count?: number;
}

/**
 * The spurs that come of dropping the low bits of the phase, with no dither or correction, strongest first.
 *
 * @example
 * const [worst] = predictSpurs({ accumulatorBits: 24, phaseBits: 8, fcw: 603980, clock: 48000 });
 */
export function predictSpurs(options: PredictOptions): Spur[] {
  checkObject('options', options);
  const { fcw, clock, output = OUTPUT_FIELD.default, count = 32 } = options;
  const { accumulatorBits, phaseBits } = resolveSettings({
    accumulatorBits: options.accumulatorBits,
    phaseBits: options.phaseBits,
  });
  checkRange('fcw', wordRange(accumulatorBits), fcw);
  checkRange('count', { min: 0, max: 100_000, integer: true }, count);
  checkField('clock', CLOCK_FIELD, clock);
  checkField('output', OUTPUT_FIELD, output);

  // The dropped bits cycle through M values, so lines m and m + M at (1 + m·2^B)·f alias onto each other and
  // there are M − 1 spurs. Each such family adds up to sin(π/(M·2^B)) / sin(π(1 + m·2^B)/(M·2^B)) of the
  // carrier. No two lie at opposite frequencies, so a real output has the same levels, folded.
  const states = repeatPeriod(fcw, accumulatorBits - phaseBits);
  const angle = Math.PI / (states * 2 ** phaseBits);
  return Array.from({ length: Math.min(count, states - 1) }, (_, rank) => {
    const m = rank % 2 === 0 ? -(rank / 2 + 1) : (rank + 1) / 2;
    const order = 1 + m * 2 ** phaseBits;
    const word = Number(BigInt.asUintN(accumulatorBits, BigInt(order) * BigInt(fcw)));
    const frequency = fcwToFrequency(word, clock, accumulatorBits);
    const level = 20 * Math.log10(Math.sin(angle) / Math.abs(Math.sin(angle * order)));
    return { frequency: output === 'iq' ? frequency : Math.abs(frequency), level };
  });
}
