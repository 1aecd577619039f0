import { expect, test } from 'vitest';
import { fcwToFrequency, frequencyToFcw, turnsToPcw } from '../../../src/index.ts';

test('words round half away from zero, and negative ones wrap', () => {
  expect(frequencyToFcw(1728, 48000, 24)).toBe(603980);
  expect([1.5, -1.5, 8].map((frequency) => frequencyToFcw(frequency, 16, 4))).toEqual([2, 14, 8]);
  expect(turnsToPcw(-0.25, 32)).toBe(3 * 2 ** 30);
  expect(fcwToFrequency(14, 16, 4)).toBe(-2);
});

test('an FCW is exact at 48 bits', () => {
  for (let tenths = 200_001n; tenths < 202_000n; tenths++) {
    expect(frequencyToFcw(Number(tenths) / 10, 44100, 48)).toBe(
      Number((tenths * 2n ** 49n + 441_000n) / 882_000n),
    );
  }
});
