import { collect } from '../core/sample-stream.ts';
import type { NcoSettings } from '../core/settings.ts';
import { streamPlan } from '../kernel/stream-plan.ts';
import { CarrierNotch } from './carrier-notch.ts';

const MEASURED_SAMPLES = 16_384;
const ERROR_RMS = 0.18;
const ERROR_PEAK = 0.5;
const MOST_ERROR_GAIN_DB = 130;

function toneFloats(nco: NcoSettings, fcw: number, samples: number): Float32Array {
  const [sin] = collect(streamPlan({ clock: 1, samples, output: 'sin', nco, events: [{ at: 0, fcw }] }));
  const toFloat = 2 ** (1 - nco.amplitudeBits);
  return new Float32Array(sin).map((sample) => sample * toFloat);
}

function rms(samples: Float32Array): number {
  return Math.sqrt(samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length);
}

/** A tone's RMS level, where full scale is 1. */
export function toneRms(nco: NcoSettings, fcw: number): number {
  return rms(toneFloats(nco, fcw, MEASURED_SAMPLES));
}

/** The gain, in whole dB, that makes a tone's error easy to hear yet 12 dB quieter than the tone itself. */
export function errorGain(nco: NcoSettings, fcw: number): number {
  const notch = new CarrierNotch();
  notch.tune(fcw / 2 ** nco.accumulatorBits, 1);
  const samples = toneFloats(nco, fcw, notch.settlingSamples + MEASURED_SAMPLES);
  notch.process(samples, samples);
  const error = samples.subarray(notch.settlingSamples);
  const peak = error.reduce((top, sample) => Math.max(top, Math.abs(sample)), 0);
  const gain = Math.min(ERROR_RMS / rms(error), ERROR_PEAK / peak);
  return Math.min(MOST_ERROR_GAIN_DB, Math.floor(20 * Math.log10(gain)));
}
