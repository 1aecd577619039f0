import { expect, test } from 'vitest';
import { bestOf, clamp, dot, mean, median, quantile, sum } from '../../../src/base/statistics.ts';

test('sum and mean take lists and typed arrays', () => {
  expect([sum([]), sum([1, 2, 4]), sum(Int16Array.of(30_000, 30_000))]).toEqual([0, 7, 60_000]);
  expect([mean([]), mean([1, 2]), mean(Float64Array.of(-1, 0, 7))]).toEqual([Number.NaN, 1.5, 2]);
});

test('dot runs over the first array, from an offset into the second', () => {
  const [a, b] = [Float64Array.of(1, 2), Float64Array.of(10, 100, 1000)];
  expect([dot(a, b), dot(a, b, 1)]).toEqual([210, 2100]);
});

test('median and quantile sort by value, pick one of the values and leave the input alone', () => {
  const values = Float64Array.of(10, 9, -1, 100);
  expect([median(values), median([10, 9, 100]), median([])]).toEqual([10, 10, 0]);
  expect([0, 0.25, 0.99].map((share) => quantile(values, share))).toEqual([-1, 9, 100]);
  expect([...values]).toEqual([10, 9, -1, 100]);
});

test('clamp holds a value between its limits, and bestOf takes the first of equals', () => {
  expect([-5, 0.5, 5].map((value) => clamp(value, 0, 1))).toEqual([0, 0.5, 1]);
  expect(bestOf(['a', 'bb', 'cc'], (word) => word.length)).toBe('bb');
});
