import { Meter } from '../../analysis/meter.ts';
import { SampleRing } from '../../analysis/sample-ring.ts';
import type { SampleBlock } from '../../audio/protocol.ts';
import type { Reading } from './readings.ts';

export interface MeterSetup {
  clock: number;
  points: number;
  averages: number;
  iq: boolean;
  fullScale: number;
  /** The first sample of the new signal. Nothing before it is averaged. */
  from: number;
}

export interface MeterUpdate {
  progress: number;
  reading?: Reading;
}

const SHORTEST_HOP = 4096;
const LONGEST_HOP = 32_768;

const ring = new SampleRing(2 ** 20, 2);
let setup: MeterSetup;
let meter: Meter;
let analysedAt = 0;
let pending = false;

function analyse(): void {
  pending = false;
  analysedAt = ring.end;
  const { points, from, clock, iq } = setup;
  const progress = Math.max(0, Math.min(1, Math.min(ring.length, ring.end - from) / points));
  if (ring.length < points) {
    postMessage({ progress } satisfies MeterUpdate);
    return;
  }
  meter.add(ring.latest(points).slice(0, iq ? 2 : 1));
  const reading = {
    measurement: meter.measurement(),
    spectrum: meter.spectrum(),
    clock,
    iq,
    settled: progress === 1,
  };
  // Averaging a changing signal would leave its ghost in the next records.
  if (!reading.settled || reading.measurement.status !== 'ok') meter.reset();
  postMessage({ progress, reading } satisfies MeterUpdate);
}

addEventListener('message', ({ data }: MessageEvent<MeterSetup | SampleBlock>) => {
  if ('points' in data) {
    const { clock, points, averages, iq, fullScale } = data;
    setup = data;
    meter = new Meter({ clock, points, averages, iq, fullScale });
    return;
  }
  ring.add(data.start, data.channels);
  const hop = Math.max(SHORTEST_HOP, Math.min(LONGEST_HOP, setup.points / 4));
  if (pending || ring.end - analysedAt < hop) return;
  // Deferred, so that on a slow machine the queued blocks come first and a backlog cannot build.
  pending = true;
  setTimeout(analyse);
});
