import { quantile } from '../base/statistics.ts';

/**
 * The height of a keyed signal's peaks. The higher quantiles find a signal that fills little of the time, and
 * are scaled down so that one crash of static hardly moves the answer.
 */
export function usualPeak(values: ArrayLike<number>): number {
  return Math.max(quantile(values, 0.9), quantile(values, 0.98) / 2, quantile(values, 0.9999) / 8);
}
