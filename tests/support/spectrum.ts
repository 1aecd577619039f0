import fc from 'fast-check';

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
