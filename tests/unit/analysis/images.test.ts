import { expect, test } from 'vitest';
import { predictImages, render } from '../../../src/index.ts';

const [CLOCK, SAMPLES, CYCLES, OVERSAMPLING] = [64_000, 64, 13, 256];
const FREQUENCY = (CLOCK * CYCLES) / SAMPLES;
const dB = (ratio) => 20 * Math.log10(ratio);

/** One period of the NCO's samples, each held for many steps: `[re]` or `[re, im]`. */
function staircase(output) {
  const events = [{ at: 0, fcw: (CYCLES / SAMPLES) * 2 ** 32 }];
  return render({ samples: SAMPLES, output, nco: { amplitudeBits: 24 }, events }).map((channel) =>
    Array.from({ length: SAMPLES * OVERSAMPLING }, (_, n) => channel[Math.floor(n / OVERSAMPLING)] / 2 ** 23),
  );
}

function amplitudeAt([re, im], frequency) {
  let [x, y] = [0, 0];
  re.forEach((value, n) => {
    const angle = (-2 * Math.PI * frequency * n) / (CLOCK * OVERSAMPLING);
    x += value * Math.cos(angle) - (im?.[n] ?? 0) * Math.sin(angle);
    y += value * Math.sin(angle) + (im?.[n] ?? 0) * Math.cos(angle);
  });
  return ((im ? 1 : 2) * Math.hypot(x, y)) / re.length;
}

/** The last of several periods through 1 / ((s + 1)(s² + s + 1)), integrated in small steps. */
function thirdOrderButterworth(signal, corner) {
  const steps = 16;
  const dt = (2 * Math.PI * corner) / (CLOCK * OVERSAMPLING * steps);
  let [first, slope, out] = [0, 0, 0];
  const period = () =>
    signal.map((input) => {
      for (let k = 0; k < steps; k++) {
        first += dt * (input - first);
        slope += dt * (first - slope - out);
        out += dt * slope;
      }
      return out;
    });
  period();
  return period();
}

test.each([
  ['sin', [51, 77, 115, 141, 179]],
  ['iq', [-179, -115, -51, 77, 141]],
])('the images of %s are those of an oversampled zero-order hold', (output, kilohertz) => {
  const held = staircase(output);
  const filtered = held.map((channel) => thirdOrderButterworth(channel, 20_000));
  const { droop, filterLoss, images } = predictImages({
    frequency: FREQUENCY,
    clock: CLOCK,
    output,
    filterOrder: 3,
    filterCorner: 20_000,
  });
  expect(images.map(({ frequency }) => frequency / 1000)).toEqual(kilohertz);
  const [carrier, filteredCarrier] = [held, filtered].map((signal) => amplitudeAt(signal, FREQUENCY));
  expect(droop).toBeCloseTo(dB(carrier), 2);
  expect(filterLoss).toBeCloseTo(dB(filteredCarrier / carrier), 1);
  for (const image of images) {
    expect(image.level).toBeCloseTo(dB(amplitudeAt(held, image.frequency) / carrier), 2);
    expect(image.filtered).toBeCloseTo(dB(amplitudeAt(filtered, image.frequency) / filteredCarrier), 1);
  }
});

test('the edges give numbers or a reason', () => {
  const frequencies = (frequency) =>
    predictImages({ frequency, clock: 10 }).images.map((image) => image.frequency);
  expect([frequencies(0), frequencies(5), frequencies(-1)]).toEqual([[], [15, 25], [9, 11, 19, 21, 29]]);
  const steep = predictImages({ frequency: 1e11, clock: 1e12, filterOrder: 20, filterCorner: 1e-6 });
  expect(steep.images[0].filtered).toBeCloseTo(-21 * dB(9), 6);
  expect(predictImages({ frequency: 1, clock: 10, filterOrder: 0 }).images[0].filtered).toBeCloseTo(
    -dB(9),
    9,
  );
  expect(() => predictImages({ frequency: 6, clock: 10 })).toThrow(/beyond clock\/2/);
  expect(() => predictImages({ frequency: 1, clock: 10, filterOrder: 2.5 })).toThrow(/filterOrder/);
});
