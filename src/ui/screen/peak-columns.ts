import type { Spectrum } from '../../analysis/measurement.ts';
import { highestBin } from './peaks.ts';

export interface Points {
  frequencies: number[];
  levels: number[];
}

/**
 * The highest bin in each of `columns` columns from `low` to `high`, at its own frequency, so that no spur
 * is lost however many bins share a pixel. One bin past each edge lets a line run off the plot.
 */
export function peakColumns(
  { firstFrequency, binWidth, levels }: Pick<Spectrum, 'firstFrequency' | 'binWidth' | 'levels'>,
  low: number,
  high: number,
  columns: number,
  logarithmic = false,
): Points {
  const binAt = (frequency: number): number => (frequency - firstFrequency) / binWidth;
  const points: Points = { frequencies: [], levels: [] };
  // A logarithmic axis has no place for 0 Hz.
  let from = Math.max(Math.floor(binAt(low)), logarithmic ? Math.floor(binAt(0)) + 1 : 0, 0);
  for (let column = 0; column <= columns + 1; column++) {
    const share = Math.min(1, column / columns);
    const edge = logarithmic ? low * (high / low) ** share : low + (high - low) * share;
    const to = Math.min(levels.length, Math.ceil(binAt(edge)) + (column > columns ? 1 : 0));
    if (to <= from) continue;
    const top = highestBin(levels, from, to - 1);
    points.frequencies.push(firstFrequency + top * binWidth);
    points.levels.push(levels[top]);
    from = to;
  }
  return points;
}
