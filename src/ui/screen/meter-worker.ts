import { ErrorMeter } from '../../analysis/error-meter.ts';
import { Meter } from '../../analysis/meter.ts';
import { SampleRing } from '../../analysis/sample-ring.ts';
import type { SampleBlock } from '../../audio/protocol.ts';
import { clamp } from '../../base/statistics.ts';
import type { Readings } from './readings.ts';

export interface MeterSetup {
  clock: number;
  points: number;
  averages: number;
  iq: boolean;
  fullScale: number;
}

export interface MeterBlock extends SampleBlock {
  /** The sample since which nothing has changed. Nothing before it is averaged. */
  steadyFrom: number;
  /** The error of these samples, and the sample since which it has been known. */
  error?: { channels: Float32Array[]; from: number } | null;
}

export type MeterUpdate = Pick<Readings, 'progress' | 'live' | 'error'>;

/** Records overlap by three quarters, but come no faster than the screen draws, and at least once a second. */
const SHORTEST_HOP = 2048;
const LONGEST_HOP = 32_768;

const [ring, errorRing] = [SampleRing.ofFloats(2 ** 20, 2), SampleRing.ofFloats(2 ** 20, 2)];
let setup: MeterSetup;
let meter: Meter;
let errorMeter: ErrorMeter;
let [steadyFrom, errorFrom, analysedAt, pending] = [0, 0, 0, false];

const recordOf = (samples: SampleRing): Float32Array[] =>
  samples.latest(setup.points).slice(0, setup.iq ? 2 : 1);

const analyseError = (played: Float32Array[], settled: boolean): Readings['error'] => {
  const { points, clock, iq } = setup;
  if (errorRing.end !== ring.end || errorRing.length < points) return null;
  const from = ring.end - points;
  errorMeter.add(played, recordOf(errorRing));
  const measurement = from >= errorFrom ? errorMeter.measurement() : null;
  const trace = { spectrum: errorMeter.spectrum(), clock, iq, from, measurement };
  if (!settled || !measurement) errorMeter.reset();
  return trace;
};

const analyse = (): MeterUpdate => {
  [pending, analysedAt] = [false, ring.end];
  const { points, clock, iq } = setup;
  const progress = clamp(Math.min(ring.length, ring.end - steadyFrom) / points, 0, 1);
  if (ring.length < points) return { progress, live: null, error: null };
  const record = recordOf(ring);
  meter.add(record);
  const [settled, measurement] = [progress === 1, meter.measurement()];
  const live = { spectrum: meter.spectrum(), clock, iq, from: ring.end - points, measurement, settled };
  // Averaging a changing signal would smear it into the next records.
  if (!settled) meter.reset();
  return { progress, live, error: analyseError(record, settled) };
};

addEventListener('message', ({ data }: MessageEvent<MeterSetup | MeterBlock>) => {
  if ('points' in data) {
    setup = data;
    meter = new Meter(data);
    errorMeter = new ErrorMeter(data);
    return;
  }
  if (data.steadyFrom !== steadyFrom) meter.reset();
  if (data.steadyFrom !== steadyFrom || data.error?.from !== errorFrom) errorMeter.reset();
  steadyFrom = data.steadyFrom;
  errorFrom = data.error?.from ?? Number.POSITIVE_INFINITY;
  if (data.error) errorRing.add(data.start, data.error.channels);
  ring.add(data.start, data.channels);
  const hop = clamp(setup.points / 4, SHORTEST_HOP, LONGEST_HOP);
  if (pending || ring.end - analysedAt < hop) return;
  // Deferred, so that on a slow machine the queued blocks come first and a backlog cannot build.
  pending = true;
  setTimeout(() => postMessage(analyse()));
});
