import fc from 'fast-check';
import FFT from 'fft.js';

export const randomWords = (bits) => fc.integer({ min: 0, max: 2 ** bits - 1 });

/** The SFDR of a signal that repeats these samples for ever, from a plain DFT. DC is no spur. */
export function exactSfdr(period) {
  const { length } = period;
  const powers = [];
  for (let bin = 1; 2 * bin <= length; bin++) {
    let [re, im] = [0, 0];
    for (let n = 0; n < length; n++) {
      re += period[n] * Math.cos((2 * Math.PI * bin * n) / length);
      im += period[n] * Math.sin((2 * Math.PI * bin * n) / length);
    }
    powers.push((re * re + im * im) * (2 * bin === length ? 1 : 2));
  }
  const [carrier, spur] = powers.sort((a, b) => b - a);
  return 10 * Math.log10(carrier / spur);
}

/** The SFDR of a record whose length is a power of two: Kaiser window (β = 28), power summed over ±12 bins. */
export function windowedSfdr(record) {
  const { length } = record;
  const bessel = (x) => {
    let sum = 1;
    for (let k = 1, term = 1; term > 1e-17 * sum; k++) {
      term *= (x / (2 * k)) ** 2;
      sum += term;
    }
    return sum;
  };
  const windowed = Array.from(
    record,
    (value, n) => value * bessel(28 * Math.sqrt(1 - ((2 * n) / length - 1) ** 2)),
  );
  const bins = [];
  new FFT(length).realTransform(bins, windowed);
  const powers = Array.from(
    { length: length / 2 + 1 },
    (_, bin) => (bins[2 * bin] ** 2 + bins[2 * bin + 1] ** 2) * (2 * bin === length ? 1 : 2),
  ).fill(0, 0, 13);
  const takeLobe = () => {
    const peak = powers.indexOf(Math.max(...powers));
    const [from, to] = [Math.max(0, peak - 12), peak + 13];
    const power = powers.slice(from, to).reduce((sum, each) => sum + each);
    powers.fill(0, from, to);
    return power;
  };
  return 10 * Math.log10(takeLobe() / takeLobe());
}
