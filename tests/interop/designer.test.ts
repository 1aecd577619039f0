// The designer against a seeded sweep that shares neither its search nor its meter.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { design, render } from '../../src/index.ts';
import { exactSfdr, randomWords, windowedSfdr } from '../support/spectrum.ts';

const RECORD = 2048;

/** A run of `length` samples for each tone, each from its own phase. */
function play(nco, tones, length) {
  const events = tones.map(([fcw, pcw], k) => ({ at: k * length, fcw, pcw, reset: true }));
  const [samples] = render({ samples: tones.length * length, nco, events });
  return tones.map((_, k) => samples.subarray(k * length, (k + 1) * length));
}

function sweep(nco, seed) {
  const modulus = 2 ** nco.accumulatorBits;
  const draw = (numRuns, ...parts) =>
    fc.sample(fc.tuple(...parts), { seed: seed++, numRuns, unbiased: true });
  const word = randomWords(nco.accumulatorBits);
  const exact = [8, 16, 32, 64].flatMap((period) => {
    const fcw = fc.nat(period / 4 - 1).map((k) => ((2 * k + 1) * modulus) / period);
    return play(nco, draw((64_000 / period ** 1.5) >> 0, fcw, word), period).map(exactSfdr);
  });
  const fraction = fc
    .tuple(fc.integer({ min: 5, max: 40 }), fc.nat(100))
    .map(([parts, k]) => Math.round(((1 + (k % ((parts - 1) >> 1))) * modulus) / parts));
  const any = fc.integer({ min: Math.ceil(0.02 * modulus), max: Math.floor(0.48 * modulus) });
  const measured = play(nco, draw(250, fc.oneof(fraction, fraction, any), word), RECORD).map(windowedSfdr);
  return Math.min(...exact, ...measured);
}

test.each([
  [48, 14],
  [60, 32],
  [75, 27],
  [90, 18],
  [105, 48],
  [140, 36],
])('no undithered design for %i dB at N = %i misses it, or its proved floor', (sfdr, bits) => {
  const { designs } = design({ sfdr, resolution: 2 ** -bits, clock: 1 });
  const undithered = designs.filter(({ nco }) => nco.dither === 'none');
  expect(undithered.length).toBeGreaterThan(1);
  for (const { nco, provedFloor } of undithered) {
    expect(nco.accumulatorBits).toBe(bits);
    const worst = sweep(nco, sfdr);
    expect(worst, JSON.stringify(nco)).toBeGreaterThan(sfdr - 0.5);
    expect(worst).toBeGreaterThan(provedFloor);
  }
});
