import { InputError } from '../base/errors.ts';
import { checkField, checkRange, integerField, type Range } from '../base/fields.ts';
import { exactRatio, type Ratio, roundHalfAway } from '../base/ratio.ts';
import { CLOCK_FIELD, NCO_FIELDS } from './settings.ts';

export type Hertz = number;
/** Phase in whole cycles: 0.25 is 90°. */
export type Turns = number;

/** The ACW that leaves the table's entries as they are. */
export const UNITY_ACW = 65_536;

export const ACW_FIELD = integerField({
  label: 'ACW',
  help: 'amplitude control word',
  min: 0,
  max: UNITY_ACW,
  default: UNITY_ACW,
});

/** The values of an N-bit word. */
export function wordRange(bits: number): Range {
  return { min: 0, max: 2 ** bits - 1, integer: true };
}

/** value / whole × 2^N as an exact fraction. A double would misround near N = 48. */
export function exactWord(value: number, whole: number, accumulatorBits: number): Ratio {
  checkField('accumulatorBits', NCO_FIELDS.accumulatorBits, accumulatorBits);
  const [valueTop, valueBottom] = exactRatio(value);
  const [wholeTop, wholeBottom] = exactRatio(whole);
  return [(valueTop * wholeBottom) << BigInt(accumulatorBits), valueBottom * wholeTop];
}

/** Rounded half away from zero, mod 2^N. */
function toWord(value: number, whole: number, accumulatorBits: number): number {
  const word = roundHalfAway(exactWord(value, whole, accumulatorBits));
  return Number(BigInt.asUintN(accumulatorBits, word));
}

/** Refuses a frequency beyond ±clock/2, and names the alias that it would produce. */
export function checkBelowNyquist(name: string, frequency: Hertz, clock: Hertz): void {
  checkField('clock', CLOCK_FIELD, clock);
  if (!Number.isFinite(frequency))
    throw new InputError(`${name} must be a number of hertz, not ${frequency}`);
  if (Math.abs(frequency) <= clock / 2) return;
  const alias = Number((frequency - Math.round(frequency / clock) * clock).toPrecision(12));
  const signed = alias < 0 ? ` (${alias} Hz as I/Q)` : '';
  throw new InputError(
    `${name} ${frequency} Hz is beyond clock/2 (${clock / 2} Hz): it would alias to ${Math.abs(alias)} Hz${signed}`,
  );
}

/** The nearest FCW, exact at every width, for a frequency within ±clock/2. Not for the audio thread. */
export function frequencyToFcw(frequency: Hertz, clock: Hertz, accumulatorBits: number): number {
  checkBelowNyquist('frequency', frequency, clock);
  return toWord(frequency, clock, accumulatorBits);
}

/** The frequency of an FCW. Words above 2^(N−1) are negative frequencies. */
export function fcwToFrequency(fcw: number, clock: Hertz, accumulatorBits: number): Hertz {
  const turns = fcw / 2 ** accumulatorBits;
  return (turns > 0.5 ? turns - 1 : turns) * clock;
}

/** The nearest PCW. Not for the audio thread. */
export function turnsToPcw(turns: Turns, accumulatorBits: number): number {
  return toWord(checkRange('turns', { min: -1e15, max: 1e15 }, turns), 1, accumulatorBits);
}

/** The smallest frequency step: clock / 2^N. A 28-bit accumulator at 16 MHz resolves 0.06 Hz. */
export function resolution(clock: Hertz, accumulatorBits: number): Hertz {
  return clock / 2 ** accumulatorBits;
}

/** Samples after which the low `bits` of an accumulator repeat: 2^bits / gcd(FCW, 2^bits). */
export function repeatPeriod(fcw: number, bits: number): number {
  let period = 2 ** bits;
  for (let rest = fcw; period > 1 && rest % 2 === 0; rest /= 2) period /= 2;
  return period;
}

/** A word of `bits` bits in two's complement, as hex digits. */
export function hexDigits(value: number, bits: number): string {
  const digits = (value < 0 ? value + 2 ** bits : value).toString(16).toUpperCase();
  return digits.padStart(Math.ceil(bits / 4), '0');
}

/** A word in hexadecimal, padded to its width: 0x09374C. */
export function formatWord(word: number, bits: number): string {
  return `0x${hexDigits(word, bits)}`;
}
