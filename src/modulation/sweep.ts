import { InputError } from '../base/errors.ts';
import {
  checkField,
  integerField,
  type NumberField,
  numberField,
  resolveFields,
  switchField,
  type Values,
} from '../base/fields.ts';
import type { ControlEvent } from '../core/events.ts';
import { collectJob, type Job, type Plan, SAMPLES_FIELD } from '../core/job.ts';
import { checkBelowNyquist, type Hertz } from '../core/words.ts';
import { resolveSignal, type SignalOptions } from './signal.ts';

function end(label: string, help: string, frequency: Hertz): NumberField {
  return numberField({ label, help, unit: 'Hz', min: -1e12, max: 1e12, default: frequency });
}

export const SWEEP_FIELDS = {
  from: end('From', 'first frequency', 20),
  to: end('To', 'last frequency', 20_000),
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

export interface SweepOptions extends SignalOptions {
  from?: Hertz;
  to?: Hertz;
  seconds?: number;
  /** Gives each octave the same time. */
  log?: boolean;
  /** Samples from one FCW to the next. */
  step?: number;
}

/** A sweep's length, and its frequencies with the sample that each begins on. The last is `to`. */
export function sweepSteps(
  { from, to, seconds, log, step }: Values<typeof SWEEP_FIELDS>,
  clock: Hertz,
): { samples: number; steps: Iterable<{ at: number; frequency: Hertz }> } {
  checkBelowNyquist('from', from, clock);
  checkBelowNyquist('to', to, clock);
  if (log && from * to <= 0) {
    throw new InputError(`a logarithmic sweep cannot reach 0 Hz, and this one goes from ${from} to ${to} Hz`);
  }
  const samples = checkField('seconds × clock', SAMPLES_FIELD, Math.round(seconds * clock));
  const last = Math.max(1, Math.ceil(samples / step) - 1) * step;
  function* steps(): Generator<{ at: number; frequency: Hertz }> {
    for (let at = 0; at < samples; at += step) {
      const share = at / last;
      yield {
        at,
        frequency: share === 1 ? to : log ? from * (to / from) ** share : from + (to - from) * share,
      };
    }
  }
  return { samples, steps: steps() };
}

export function sweepPlan(options: SweepOptions): Plan {
  const [{ acw, ...signal }, shape] = resolveSignal(options);
  const { samples, steps } = sweepSteps(resolveFields('options', SWEEP_FIELDS, shape), signal.clock);
  const modulus = 2 ** signal.nco.accumulatorBits;
  function* events(): Generator<ControlEvent> {
    let last = -1;
    for (const { at, frequency } of steps) {
      // In doubles, since exact fractions would take far longer than the rendering.
      const fcw =
        (Math.sign(frequency) * Math.round((Math.abs(frequency) / signal.clock) * modulus) + modulus) %
        modulus;
      if (fcw !== last) yield at === 0 ? { at, fcw, acw } : { at, fcw };
      last = fcw;
    }
  }
  return { ...signal, samples, events: events() };
}

/** The job of a phase-continuous sweep. */
export function sweep(options: SweepOptions = {}): Job {
  return collectJob(sweepPlan(options));
}
