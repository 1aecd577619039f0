import { InputError, quote } from '../base/errors.ts';
import { checkField } from '../base/fields.ts';
import { formatQuantity } from '../base/quantity.ts';
import { checkFileSize } from '../base/text.ts';
import type { ControlEvent } from '../core/events.ts';
import { collectJob, type Job, type Plan, SAMPLES_FIELD } from '../core/job.ts';
import { frequencyToFcw, type Hertz, resolution, turnsToPcw, UNITY_ACW } from '../core/words.ts';
import { type Keying, keyText } from './keying.ts';
import { type Modem, type ModemOptions, resolveModem } from './modem.ts';
import { resolveSignal, type SignalOptions } from './signal.ts';

export const MAX_TEXT_BYTES = 2 ** 20;
/** Silence around Morse, from which decoders learn their threshold and that the last letter is over. */
const MORSE_MARGIN_DOTS = 10;

function remembering(compute: (value: number) => number): (value: number) => number {
  const known = new Map<number, number>();
  return (value) => known.get(value) ?? (known.set(value, compute(value)).get(value) as number);
}

/** The writes that make a carrier follow `keyings`: all three words at first, then those that change. */
export function* controlEvents(
  keyings: Iterable<Keying>,
  {
    clock,
    accumulatorBits,
    acw: peak = UNITY_ACW,
    start = 0,
  }: { clock: Hertz; accumulatorBits: number; acw?: number; start?: number },
): Generator<ControlEvent> {
  const fcwOf = remembering((frequency) => frequencyToFcw(frequency, clock, accumulatorBits));
  const pcwOf = remembering((phase) => turnsToPcw(phase, accumulatorBits));
  let last = { fcw: -1, pcw: -1, acw: -1 };
  for (const { at, frequency, phase, amplitude } of keyings) {
    const words = { fcw: fcwOf(frequency), pcw: pcwOf(phase), acw: Math.round(amplitude * peak) };
    const event: ControlEvent = { at: start + at };
    for (const name of ['fcw', 'pcw', 'acw'] as const)
      if (words[name] !== last[name]) event[name] = words[name];
    last = words;
    if (Object.keys(event).length > 1) yield event;
  }
}

/** Refuses a text or an accumulator that the modem cannot send with. Returns the length in samples. */
export function checkTransmission(modem: Modem, text: string, accumulatorBits: number): number {
  if (typeof text !== 'string') throw new InputError(`the text must be a string, not ${quote(text)}`);
  if (text === '') throw new InputError('the text is empty: there is nothing to send');
  checkFileSize('a text', new TextEncoder().encode(text).length, MAX_TEXT_BYTES);
  const step = resolution(modem.clock, accumulatorBits);
  if (step > modem.baud / 10) {
    throw new InputError(
      `accumulatorBits (N = ${accumulatorBits}) tunes in steps of ${formatQuantity(step, 'Hz', 3)}, which is too coarse for ${modem.baud} baud`,
    );
  }
  let samples = 0;
  for (const { at } of keyText(modem, text)) samples = at;
  return samples;
}

export interface ModulateOptions extends ModemOptions, SignalOptions {}

export function transmissionPlan(text: string, options: ModulateOptions): Plan {
  const [{ acw, ...signal }, modemOptions] = resolveSignal(options);
  const modem = resolveModem(modemOptions, signal.clock);
  const { accumulatorBits } = signal.nco;
  if (modem.framing === 'morse' && /^\s+$/.test(text))
    throw new InputError('the text is only white space, which Morse sends as silence');
  const margin = modem.framing === 'morse' ? Math.round(MORSE_MARGIN_DOTS * modem.period) : 0;
  const length = checkTransmission(modem, text, accumulatorBits) + 2 * margin + Math.ceil(modem.period);
  function* events(): Generator<ControlEvent> {
    if (margin > 0) yield { at: 0, acw: 0 };
    yield* controlEvents(keyText(modem, text), { clock: signal.clock, accumulatorBits, acw, start: margin });
  }
  return { ...signal, samples: checkField('samples', SAMPLES_FIELD, length), events: events() };
}

/**
 * The job that sends a text.
 *
 * @example
 * const [samples] = render(modulate('Hello', { mode: 'qpsk' }));
 */
export function modulate(text: string, options: ModulateOptions = {}): Job {
  return collectJob(transmissionPlan(text, options));
}
