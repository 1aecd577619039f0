// A simulated room, apart from the product's own: one long convolution, where that one works in blocks.
import FFT from 'fft.js';
import { gaussian, xorshift } from '../../src/modulation/xorshift.ts';

const SENDER_CLOCK = 48_000;
const SPEAKER = { low: 300, high: 8000, order: 4 };

/** RT60 in seconds, the direct sound over the echo in dB, and the signal over white noise in dB. */
export const ROOMS = [
  { rt60: 0.3, direct: 10, snr: 20 },
  { rt60: 0.4, direct: 0, snr: 15 },
  { rt60: 0.6, direct: -6, snr: 10 },
];

/** Band-limited interpolation at `ratio` input samples a sample, from `delay` samples before the start. */
export function resample(samples: Float64Array, ratio: number, delay: number): Float64Array {
  const [REACH, FINE] = [24, 512];
  const kernel = new Float64Array(REACH * FINE + 2).map((_, k) => {
    const x = (Math.PI * k) / FINE;
    return (Math.sin(x) / x || 1) * Math.cos(x / REACH / 2) ** 2;
  });
  return new Float64Array(Math.ceil((samples.length + 2 * delay) / ratio)).map((_, n) => {
    const time = n * ratio - delay;
    let sum = 0;
    for (let k = Math.max(0, Math.ceil(time - REACH)); k <= time + REACH && k < samples.length; k++) {
      const place = Math.abs(k - time) * FINE;
      const below = Math.floor(place);
      sum += samples[k] * (kernel[below] + (place - below) * (kernel[below + 1] - kernel[below]));
    }
    return sum;
  });
}

const energy = (samples: Float64Array): number => samples.reduce((sum, sample) => sum + sample * sample, 0);

/** Samples at 48 kHz, played by a small speaker and recorded at `clock` by a device that is `ppm` off. */
export function throughRoom(
  samples: ArrayLike<number>,
  {
    rt60,
    direct,
    snr,
    seed = 1,
    clock = SENDER_CLOCK,
    ppm = 0,
    lead = 5000 + ((seed * 3571) % 5000),
  }: (typeof ROOMS)[0] & { seed?: number; clock?: number; ppm?: number; lead?: number },
): Float64Array {
  const random = xorshift(Math.imul(seed, 0x9e3779b1));
  const taps = Math.round(rt60 * SENDER_CLOCK);
  const tail = new Float64Array(taps).map((_, n) => gaussian(random) * 1000 ** (-n / taps));
  const gain = Math.sqrt(10 ** (-direct / 10) / energy(tail));
  const response = tail.map((sample, n) => (n === 0 ? 1 : gain * sample));
  const length = lead + samples.length + response.length;
  const size = 2 ** Math.ceil(Math.log2(length));
  const fft = new FFT(size);
  const [sound, room] = [samples, response].map((values) => {
    const [padded, spectrum] = [new Float64Array(size), new Float64Array(2 * size)];
    padded.set(values, values === samples ? lead : 0);
    fft.realTransform(spectrum, padded);
    return spectrum;
  });
  const product = new Float64Array(2 * size);
  for (let k = 2; k <= size; k += 2) {
    const hertz = (k / 2 / size) * SENDER_CLOCK;
    const { low, high, order } = SPEAKER;
    const speaker = ((1 + (low / hertz) ** (2 * order)) * (1 + (hertz / high) ** (2 * order))) ** -0.5;
    product[k] = speaker * (sound[k] * room[k] - sound[k + 1] * room[k + 1]);
    product[k + 1] = speaker * (sound[k] * room[k + 1] + sound[k + 1] * room[k]);
  }
  fft.completeSpectrum(product);
  fft.inverseTransform(sound, product);
  const heard = new Float64Array(length).map((_, n) => sound[2 * n]);
  const ratio = (SENDER_CLOCK / clock) * (1 + ppm / 1e6);
  const rms = Math.sqrt(energy(heard) / samples.length / 10 ** (snr / 10));
  return (ratio === 1 ? heard : resample(heard, ratio, 0)).map((sample) => sample + rms * gaussian(random));
}
