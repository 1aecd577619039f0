import { arrayReader, chunksOf, type Signal } from '../../base/signal.ts';
import { dot, sum } from '../../base/statistics.ts';
import type { Line } from '../lines.ts';
import { aliased } from '../power-average.ts';
import { FineSpectrum, sineTaper } from './fine-spectrum.ts';
import { SineFit } from './sine-fit.ts';

/** With more cycles than this, a tone is too far from its image to be pulled by it. */
const FEW_CYCLES = 24;
const SAMPLES_TO_FIT = 1024;
/** Within these many bins of DC or clock/2 a peak merges with its image, so the fit also starts from each of the `guesses`. */
const NEAR_DC = { bins: 2, guesses: [0.3, 0.6, 1, 1.5] };
const NEAR_NYQUIST = { bins: 3, guesses: [0.5, 1.5, 2.5] };

/** The mean of every `factor` samples. Any that are left over at the end are dropped. */
export function decimate(signal: Signal, factor: number): Float64Array[] {
  const length = Math.floor(signal.length / factor);
  const means = signal.read(0, 1).map(() => new Float64Array(length));
  for (const [chunk, start] of chunksOf({ ...signal, length: length * factor })) {
    chunk.forEach((samples, channel) => {
      for (let n = 0; n < samples.length; n++)
        means[channel][Math.floor((start + n) / factor)] += samples[n] / factor;
    });
  }
  return means;
}

/** The strongest tone in a record, even one of less than a cycle. */
export function strongestFrequency(record: ArrayLike<number>[]): Line {
  const { length } = record[0];
  const taper = sineTaper(length);
  const gain = (2 * length) / Math.PI;
  const tapered = record.map((channel) => {
    const samples = new Float64Array(channel);
    const centre = dot(samples, taper) / sum(taper);
    return samples.map((sample, n) => (sample - centre) * taper[n]);
  });
  const peak = new FineSpectrum(tapered, gain).peak();
  const count = Math.abs(peak.cycles) * length;
  const nearImage = length / 2 - count < NEAR_NYQUIST.bins && record.length === 1;
  if (count > FEW_CYCLES && length > SAMPLES_TO_FIT && !nearImage) return peak;

  const factor = nearImage ? 1 : Math.ceil(length / SAMPLES_TO_FIT);
  const shorter = decimate({ length, read: arrayReader(record) }, factor);
  const guesses = nearImage
    ? NEAR_NYQUIST.guesses.map((bins) => 0.5 - bins / length)
    : (count < NEAR_DC.bins ? NEAR_DC.guesses : []).map(
        (bins) => (Math.sign(peak.cycles || 1) * bins) / length,
      );
  const [best] = [peak.cycles, ...guesses]
    .map((cycles) => new SineFit(shorter, cycles * factor).refine())
    .sort((a, b) => a.energy - b.energy);
  return { cycles: aliased(best.sines[0].cycles, record.length === 2) / factor, power: peak.power };
}
