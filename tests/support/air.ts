import { modulate, render } from '../../src/index.ts';
import { withNoise } from './signals.ts';

/** Band-limited interpolation at `ratio` input samples a sample, from `delay` samples before the start. */
export function resample(samples, ratio, delay) {
  const REACH = 24;
  return Float64Array.from({ length: Math.ceil((samples.length + 2 * delay) / ratio) }, (_, n) => {
    const time = n * ratio - delay;
    let sum = 0;
    for (let k = Math.ceil(time - REACH); k <= time + REACH; k++) {
      const x = Math.PI * (k - time);
      if (k >= 0 && k < samples.length)
        sum += samples[k] * (Math.sin(x) / x || 1) * Math.cos(x / REACH / 2) ** 2;
    }
    return sum;
  });
}

/** A text as it arrives at 48 kHz. The offset, in hertz, is made by turning the sender's own I and Q. */
export function overTheAir(
  text,
  options,
  { offset = 0, ppm = 0, delay = 0, gain = 1, noise = 0, seed = 1 } = {},
) {
  const job = modulate(text, { ...options, output: 'iq' });
  const [i, q] = render(job);
  const shifted = Float64Array.from(q, (_, n) => {
    const angle = (2 * Math.PI * offset * n) / job.clock;
    return (gain * (q[n] * Math.cos(angle) + i[n] * Math.sin(angle))) / 32767;
  });
  const moved = ppm === 0 && delay === 0 ? shifted : resample(shifted, 1 + ppm / 1e6, delay);
  return noise === 0 ? moved : withNoise([moved], noise, seed)[0];
}

/** Seeded printable ASCII. */
export function prose(length, seed = 1) {
  let state = seed;
  return Array.from({ length }, () => {
    state = (state * 48271) % 2147483647;
    return String.fromCharCode(32 + (state % 95));
  }).join('');
}
