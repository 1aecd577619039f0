import fc from 'fast-check';
import { expect, test } from 'vitest';
import { measure, predictSpurs, render } from '../../../src/index.ts';

const POINTS = 16384;

test('prediction and measurement agree within 0.5 dB over random settings', () => {
  let compared = 0;
  const cases = fc.tuple(
    fc.integer({ min: 3, max: 12 }),
    fc.integer({ min: 1, max: 24 }),
    fc.integer({ min: 2e7, max: 48e7 }),
    fc.constantFrom('sin', 'cos', 'iq'),
  );
  fc.assert(
    fc.property(cases, ([phaseBits, dropped, billionths, output]) => {
      const widths = { accumulatorBits: phaseBits + dropped, phaseBits };
      const fcw = Math.max(1, Math.floor((billionths / 1e9) * 2 ** widths.accumulatorBits));
      const lines = predictSpurs({ ...widths, fcw, clock: POINTS, output, count: 400 });
      const samples = render({
        samples: POINTS,
        output,
        nco: { ...widths, amplitudeBits: 28 },
        events: [{ at: 0, fcw }],
      });
      const { spurs, frequency } = measure(samples, { clock: POINTS });
      for (const line of lines.slice(0, 4)) {
        // The meter cannot part lines that share a lobe.
        const rivals = lines
          .filter((other) => other !== line && other.level > line.level - 35)
          .map((other) => other.frequency);
        if ([...rivals, frequency, 0, POINTS / 2].some((other) => Math.abs(other - line.frequency) < 20))
          continue;
        const found = spurs.find((spur) => Math.abs(spur.frequency - line.frequency) < 1);
        expect(Math.abs(found?.level - line.level)).toBeLessThan(0.5);
        compared++;
      }
    }),
    { seed: 5, numRuns: 100 },
  );
  expect(compared).toBeGreaterThan(150);
});

test('an FCW with few dropped states has few spurs, or none', () => {
  const spursOf = (fcw) => predictSpurs({ accumulatorBits: 24, phaseBits: 8, fcw, clock: 1 });
  expect([0, 0x090000, 0x098000, 0x094000].map((fcw) => spursOf(fcw).length)).toEqual([0, 0, 1, 3]);
  expect(spursOf(0x098000)[0].level).toBeCloseTo(20 * Math.log10(Math.tan(Math.PI / 512)), 6);
});
