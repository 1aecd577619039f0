import { InputError } from '../base/errors.ts';
import { checkField, integerField, numberField, switchField, type Values } from '../base/fields.ts';
import type { ControlEvent } from '../core/control-words.ts';
import { collectJob, type Job, type Plan, SAMPLES_FIELD } from '../core/job.ts';
import { checkBelowNyquist, type Hertz } from '../core/words.ts';
import { type GeneratorOptions, resolveGenerator } from './generator.ts';

const FREQUENCY = { unit: 'Hz', min: -1e12, max: 1e12 } as const;

export const SWEEP_FIELDS = {
  from: numberField({ ...FREQUENCY, label: 'From', help: 'first frequency', default: 20 }),
  to: numberField({ ...FREQUENCY, label: 'To', help: 'last frequency', default: 20_000 }),
  seconds: numberField({
    label: 'Time',
    help: 'length of the sweep',
    unit: 's',
    min: 0,
    max: 1e9,
    default: 5,
  }),
  log: switchField({ label: 'Log', help: 'give each octave the same time', default: false }),
  step: integerField({
    label: 'Step',
    help: 'samples from one FCW to the next',
    min: 1,
    max: 2 ** 36,
    default: 1,
  }),
};

/** What `sweep` plays. Every option has a default. */
export interface SweepOptions extends GeneratorOptions {
  /** The first frequency in hertz, within ±clock/2. The default is 20. */
  from?: Hertz;
  /** The last frequency. The default is 20000. */
  to?: Hertz;
  /** The length of the sweep. The default is 5. */
  seconds?: number;
  /** Gives each octave the same time. Such a sweep cannot reach 0 Hz. By default the sweep is linear. */
  log?: boolean;
  /** The samples from one change of frequency to the next. The default is 1. */
  step?: number;
}

type SweepStep = { at: number; frequency: Hertz };

/** A sweep's length, and its frequencies with the sample that each begins on. The last is `to`. */
export function sweepSteps(
  { from, to, seconds, log, step }: Values<typeof SWEEP_FIELDS>,
  clock: Hertz,
): { samples: number; steps: Iterable<SweepStep> } {
  checkBelowNyquist('from', from, clock);
  checkBelowNyquist('to', to, clock);
  if (log && !(to / from > 0 && Number.isFinite(to / from))) {
    throw new InputError(`a logarithmic sweep cannot reach 0 Hz, and this one goes from ${from} to ${to} Hz`);
  }
  const samples = checkField('seconds × clock', SAMPLES_FIELD, Math.round(seconds * clock));
  const last = Math.max(1, Math.ceil(samples / step) - 1) * step;
  function* steps(): Generator<SweepStep> {
    for (let at = 0; at < samples; at += step) {
      const share = at / last;
      const frequency = log ? from * (to / from) ** share : from + (to - from) * share;
      yield { at, frequency: share === 1 ? to : frequency };
    }
  }
  return { samples, steps: steps() };
}

export function sweepPlan(options: SweepOptions): Plan {
  const [{ acw, ...generator }, shape] = resolveGenerator(options, SWEEP_FIELDS);
  const { samples, steps } = sweepSteps(shape, generator.clock);
  const modulus = 2 ** generator.nco.accumulatorBits;
  function* events(): Generator<ControlEvent> {
    let last = -1;
    for (const { at, frequency } of steps) {
      // In doubles, since exact fractions would take far longer than the rendering.
      const signed = Math.sign(frequency) * Math.round((Math.abs(frequency) / generator.clock) * modulus);
      const fcw = (signed + modulus) % modulus;
      if (fcw !== last) yield at === 0 ? { at, fcw, acw } : { at, fcw };
      last = fcw;
    }
  }
  return { ...generator, samples, events: events() };
}

/**
 * Makes the job of a tone that glides from one frequency to another with no jump in phase.
 *
 * @example
 * const [samples] = render(sweep({ from: 100, to: 10000, seconds: 2, log: true }));
 */
export function sweep(options: SweepOptions = {}): Job {
  return collectJob(sweepPlan(options));
}
