import { InputError, quote } from '../base/errors.ts';
import { checkField, checkObject, integerField, switchField } from '../base/fields.ts';
import { arrayReader, type Signal, sliceOf } from '../base/signal.ts';
import type { Hertz } from '../core/words.ts';
import { type AudioBufferLike, isAudioBuffer, readAudioBuffer } from '../formats/captures/audio-buffer.ts';
import { measureSignal } from './measure-signal.ts';
import type { Measurement, MeterResult, Stretch } from './measurement.ts';
import { checkMeterOptions } from './meter.ts';
import { DEFAULT_POINTS, POINTS_FIELD } from './points.ts';

export const IQ_FIELD = switchField({
  label: 'I/Q',
  help: 'take the first two channels as I and Q',
  default: false,
});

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
  points: POINTS_FIELD,
};

/** What `measure` must know about the samples, and which of them to measure. */
export interface MeasureOptions {
  /** The sample rate. */
  clock: Hertz;
  /** The length of each FFT: a power of two from 1,024 to 2^20. By default the most that fit, up to 65,536. */
  points?: number;
  /** The amplitude that is 0 dBFS. The default is 1. */
  fullScale?: number;
  /** The first sample to measure. By default, silence or a fade at the start is skipped. */
  start?: number;
  /** How many samples to measure. By default, all up to any silence or fade at the end. */
  length?: number;
}

/** What `measure` may be told about an AudioBuffer. The clock is the buffer's sample rate, unless one is given. */
export interface BufferMeasureOptions extends Partial<MeasureOptions> {
  /** Takes the first two channels as I and Q. Without it, only the first channel is measured. */
  iq?: boolean;
}

/** Measures the part of a signal that `start` and `length` choose. */
export function measurePart(
  signal: Signal,
  options: MeasureOptions,
  known: { iq: boolean; fullScaleKnown: boolean; midscale?: number },
): MeterResult {
  checkMeterOptions(options);
  const start = checkField('start', MEASURE_FIELDS.start, options.start ?? 0);
  if (start > 0 && start >= signal.length)
    throw new InputError(`start is ${start}, but there are only ${signal.length} samples`);
  const left = signal.length - start;
  const end = options.length === undefined;
  const wanted = end ? left : checkField('length', MEASURE_FIELDS.length, options.length);
  const measured = measureSignal(sliceOf(signal, start, Math.min(left, wanted)), {
    ...known,
    clock: options.clock,
    points: options.points,
    fullScale: options.fullScale ?? 1,
    midscale: known.midscale ?? 0,
    firstSample: start,
    open: { start: end && options.start === undefined, end },
  });
  if (wanted > left)
    measured.measurement.warnings.unshift(
      `The length is ${wanted}, but only ${left} samples follow the start.`,
    );
  return measured;
}

/** The length that the channels share. */
export function checkChannels(channels: ArrayLike<number>[], most = Infinity): number {
  const length = Array.isArray(channels) && channels.length <= most ? channels[0]?.length : -1;
  const fits = (samples: ArrayLike<number>): boolean =>
    typeof samples === 'object' && samples?.length === length;
  if (Number.isInteger(length) && length >= 0 && channels.every(fits)) return length;
  throw new InputError('channels must be [samples], or [i, q] of equal length');
}

/** Text that spells a number passes, as the cells of a split CSV file do. */
export function checkSamples(channels: ArrayLike<unknown>[], start: number, count: number): void {
  for (const [channel, samples] of channels.entries()) {
    if (ArrayBuffer.isView(samples) && typeof samples[0] === 'number') continue;
    for (let n = start; n < start + count; n++) {
      const value = samples[n];
      if (typeof value === 'number' || typeof value === 'boolean') continue;
      if (typeof value !== 'string' || Number.isNaN(Number(value)))
        throw new InputError(`channels[${channel}][${n}] must be a number, not ${quote(value)}`);
    }
  }
}

function measureBuffer(
  buffer: AudioBufferLike,
  options: BufferMeasureOptions = {},
): ReturnType<typeof measure> {
  const { clock, channels } = readAudioBuffer('buffer', buffer);
  checkObject('options', options);
  const { iq = false, ...rest } = options;
  if (checkField('iq', IQ_FIELD, iq) && channels.length < 2)
    throw new InputError('iq needs two channels, and the buffer has one');
  const measurement = measure(channels.slice(0, iq ? 2 : 1), {
    ...rest,
    clock: rest.clock ?? clock,
    fullScale: rest.fullScale ?? 1,
  });
  if (options.iq === undefined && channels.length > 1) {
    measurement.warnings.unshift(
      `Only the first of ${channels.length} channels was measured: give { iq: true } if the first two are I and Q.`,
    );
  }
  return measurement;
}

/** Measures one steady tone in an AudioBuffer or a ToneAudioBuffer, which gives the clock and a full scale of 1. */
export function measure(
  buffer: AudioBufferLike,
  options?: BufferMeasureOptions,
): Measurement & { stretch: Stretch };
/**
 * Measures the frequency, level and purity of one steady tone in `[samples]` or `[i, q]`.
 *
 * @example
 * const { sfdr, spurs } = measure(render(job), { clock: 48000 });
 */
export function measure(
  channels: ArrayLike<number>[],
  options: MeasureOptions,
): Measurement & { stretch: Stretch };
export function measure(
  channels: ArrayLike<number>[] | AudioBufferLike,
  given?: BufferMeasureOptions,
): Measurement & { stretch: Stretch } {
  if (isAudioBuffer(channels)) return measureBuffer(channels, given);
  const options = given as MeasureOptions;
  const length = checkChannels(channels, 2);
  checkObject('options', options);
  const copy = arrayReader(channels);
  const read: Signal['read'] = (start, count) => {
    checkSamples(channels, start, count);
    return copy(start, count);
  };
  const known = { iq: channels.length === 2, fullScaleKnown: options.fullScale !== undefined };
  return measurePart({ length, read }, options, known).measurement;
}
