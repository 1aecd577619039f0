import { expect, test } from 'vitest';
import { parseQuantity } from '../../../src/base/quantity.ts';

test.each([
  ['48 MHz', 48e6],
  ['48mhz', 48e6],
  ['50 mHz', 0.05],
  ['1.728k', 1728],
  ['48e6', 48e6],
  ['0x9374C', 603980],
  ['44k1', 44100],
  ['2^16', 65536],
  ['48 000', 48000],
  ['1,000,000', 1e6],
  ['1,5 kHz', 1500],
  ['1.728,5', 1728.5],
  ['−440', -440],
])('%s is %f Hz', (typed, hertz) => {
  expect(parseQuantity('frequency', typed, 'Hz')).toBe(hertz);
});

test('times take their own units', () => {
  expect(['250ms', '2 min', '1h', '3 s'].map((typed) => parseQuantity('length', typed, 's'))).toEqual([
    0.25, 120, 3600, 3,
  ]);
});

test.each([
  ['1,728', /ambiguous.*1728 or 1\.728/],
  ['48m', /milli or mega/],
  ['5 volts', /unknown unit/],
  ['', /not a number/],
  ['1e999', /too large/],
])('"%s" is refused with the reason', (typed, reason) =>
  expect(() => parseQuantity('frequency', typed, 'Hz')).toThrow(reason),
);
