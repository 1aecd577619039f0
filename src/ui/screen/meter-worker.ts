import { Meter } from '../../analysis/meter.ts';
import { SampleRing } from '../../analysis/sample-ring.ts';
import type { SampleBlock } from '../../audio/protocol.ts';
import { clamp } from '../../base/statistics.ts';
import type { LiveTrace, MeasuredTrace } from './readings.ts';

export interface MeterSetup {
  clock: number;
  points: number;
  averages: number;
  iq: boolean;
  fullScale: number;
  /** False for a signal with no carrier, of which only the spectrum is wanted. */
  measures: boolean;
}

/** `steadyFrom` is the sample since which nothing has changed. Nothing before it is averaged. */
export type MeterBlock = SampleBlock & { steadyFrom: number };

export interface MeterUpdate {
  progress: number;
  trace?: LiveTrace & Partial<MeasuredTrace>;
}

/** Records overlap by three quarters, but come no faster than the screen draws, and at least once a second. */
const SHORTEST_HOP = 2048;
const LONGEST_HOP = 32_768;

const ring = SampleRing.ofFloats(2 ** 20, 2);
let setup: MeterSetup;
let meter: Meter;
let [steadyFrom, analysedAt, pending] = [0, 0, false];

const analyse = (): MeterUpdate => {
  [pending, analysedAt] = [false, ring.end];
  const { points, clock, iq, measures } = setup;
  const progress = clamp(Math.min(ring.length, ring.end - steadyFrom) / points, 0, 1);
  if (ring.length < points) return { progress };
  meter.add(ring.latest(points).slice(0, iq ? 2 : 1));
  const [settled, measurement] = [progress === 1, measures ? meter.measurement() : undefined];
  const trace = { spectrum: meter.spectrum(), clock, iq, from: ring.end - points, measurement, settled };
  // Averaging a changing signal would smear it into the next records.
  if (!settled) meter.reset();
  return { progress, trace };
};

addEventListener('message', ({ data }: MessageEvent<MeterSetup | MeterBlock>) => {
  if ('points' in data) {
    setup = data;
    meter = new Meter(data);
    return;
  }
  if (data.steadyFrom !== steadyFrom) meter.reset();
  steadyFrom = data.steadyFrom;
  ring.add(data.start, data.channels);
  const hop = clamp(setup.points / 4, SHORTEST_HOP, LONGEST_HOP);
  if (pending || ring.end - analysedAt < hop) return;
  // Deferred, so that on a slow machine the queued blocks come first and a backlog cannot build.
  pending = true;
  setTimeout(() => postMessage(analyse()));
});
