import { InputError } from '../core/errors.ts';
import { checkField, customField, integerField } from '../core/fields.ts';
import { CLOCK_FIELD } from '../core/settings.ts';
import type { Hertz } from '../core/words.ts';
import { type Measurement, type Spectrum, type Stretch, unmeasured } from './measurement.ts';
import { Meter, pointsProblem, RECORD_LENGTHS } from './meter.ts';
import { fitFrequency } from './tone-fit.ts';

const DEFAULT_POINTS = 65_536;
const FEWEST_TO_FIT = 8;

export const MEASURE_FIELDS = {
  start: integerField({
    label: 'Start',
    help: 'first sample to measure, counted from 0',
    min: 0,
    max: 2 ** 48,
    default: 0,
  }),
  length: integerField({
    label: 'Length',
    help: 'samples to measure',
    min: 1,
    max: 2 ** 48,
    default: DEFAULT_POINTS,
  }),
  points: customField({
    label: 'Points',
    help: 'samples in a record: a power of two, 1024 to 2^20',
    default: DEFAULT_POINTS,
    problem: pointsProblem,
  }),
};

export interface MeasureOptions {
  clock: Hertz;
  /** Samples in a record: a power of two from 1,024 to 2^20. By default the most that fit, up to 65,536. */
  points?: number;
  /** The amplitude that is 0 dBFS. The default is 1. */
  fullScale?: number;
}

/** Samples that are read as they are needed: one channel, or I and Q. */
interface Signal {
  length: number;
  read(start: number, count: number): ArrayLike<number>[];
}

function tooShort(signal: Signal, clock: Hertz): Measurement {
  const { length } = signal;
  const record = signal.read(0, length);
  const varies = record.some((samples) => Array.from(samples).some((sample) => sample !== samples[0]));
  if (length >= FEWEST_TO_FIT && !varies)
    return unmeasured('silent', 'The record is silent, or holds only DC.', length, 0);
  if (length < FEWEST_TO_FIT)
    return unmeasured('short', `The record is too short: it has ${length} samples.`, length, 0);
  const cycles = fitFrequency(record, 0, 0.5);
  const held = `${(Math.abs(cycles) * length).toFixed(1)} cycles in ${length} samples`;
  const warning = `The record is too short: ${held} are too few for any figure but the frequency. The others need 1024 samples and 12 cycles.`;
  return { ...unmeasured('short', warning, length, 0), frequency: cycles * clock };
}

/** Averages all the records that fit, in flat memory. There is no meter if not even one fits. */
function averageRecords(
  signal: Signal,
  options: MeasureOptions,
): { measurement: Measurement; meter?: Meter } {
  const { clock, fullScale, points: asked } = options;
  checkField('clock', CLOCK_FIELD, clock);
  const longest = RECORD_LENGTHS.findLast((length) => length <= signal.length);
  if (longest === undefined) return { measurement: tooShort(signal, clock) };
  const points = asked ?? Math.min(longest, DEFAULT_POINTS);
  const meter = new Meter({ clock, points, fullScale, iq: signal.read(0, 1).length === 2 });
  if (points > longest) {
    const shortened = averageRecords(signal, { ...options, points: longest });
    shortened.measurement.warnings.unshift(
      `${signal.length} samples are too short for ${points} points, so ${longest} were used.`,
    );
    return shortened;
  }
  for (let start = 0; start + points <= signal.length; start += points) meter.add(signal.read(start, points));
  const measurement = meter.measurement();
  const longerMayHelp = measurement.status === 'short' && asked === undefined && points < longest;
  return longerMayHelp ? averageRecords(signal, { ...options, points: longest }) : { measurement, meter };
}

/**
 * Measures one steady tone in `[samples]` or `[i, q]`.
 *
 * @example
 * const { sfdr, spurs } = measure(render(job), { clock: 48000 });
 */
export function measure(channels: ArrayLike<number>[], options: MeasureOptions): Measurement {
  const length = channels[0]?.length;
  if (channels.length > 2 || length === undefined || channels.some((samples) => samples.length !== length)) {
    throw new InputError('channels must be [samples], or [i, q] of equal length');
  }
  const read = (start: number, count: number): Float64Array[] =>
    channels.map((samples) => new Float64Array(count).map((_, n) => samples[start + n]));
  return measureSignal({ length, read }, options).measurement;
}

export function measureSignal(
  signal: Signal,
  options: MeasureOptions & { fullScaleKnown?: boolean; midscale?: number },
): { measurement: Measurement & { stretch: Stretch }; spectrum: Spectrum } {
  const { measurement, meter } = averageRecords(signal, options);
  const empty = { firstFrequency: 0, binWidth: options.clock / 2, levels: Float32Array.of(-300, -300) };
  return {
    measurement: { ...measurement, stretch: { start: 0, length: signal.length } },
    spectrum: meter?.spectrum() ?? empty,
  };
}
