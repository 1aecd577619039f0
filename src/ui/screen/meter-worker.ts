import { Meter } from '../../analysis/meter.ts';
import { SampleRing } from '../../analysis/sample-ring.ts';
import type { SampleBlock } from '../../audio/protocol.ts';
import type { LiveTrace, Reading } from './readings.ts';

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
  trace?: LiveTrace & Partial<Reading>;
}

const SHORTEST_HOP = 2048;
const LONGEST_HOP = 32_768;

function serve(): void {
  const ring = SampleRing.ofFloats(2 ** 20, 2);
  let setup: MeterSetup;
  let meter: Meter;
  let [steadyFrom, analysedAt, pending] = [0, 0, false];

  const analyse = (): MeterUpdate => {
    [pending, analysedAt] = [false, ring.end];
    const { points, clock, iq, measures } = setup;
    const progress = Math.max(0, Math.min(1, Math.min(ring.length, ring.end - steadyFrom) / points));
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
    const hop = Math.max(SHORTEST_HOP, Math.min(LONGEST_HOP, setup.points / 4));
    if (pending || ring.end - analysedAt < hop) return;
    // Deferred, so that on a slow machine the queued blocks come first and a backlog cannot build.
    pending = true;
    setTimeout(() => postMessage(analyse()));
  });
}

serve();
