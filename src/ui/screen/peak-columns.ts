interface Bins {
  firstFrequency: number;
  binWidth: number;
  levels: ArrayLike<number>;
}

export interface Points {
  frequencies: number[];
  levels: number[];
}

/**
 * The highest bin in each of `columns` columns from `low` to `high`, at its own frequency, so that no spur
 * is lost however many bins share a pixel. One bin past each edge lets a line run off the plot.
 */
export function peakColumns(
  bins: Bins,
  low: number,
  high: number,
  columns: number,
  logarithmic = false,
): Points {
  const { firstFrequency, binWidth, levels } = bins;
  const binAt = (frequency: number): number => (frequency - firstFrequency) / binWidth;
  const points: Points = { frequencies: [], levels: [] };
  // A logarithmic axis has no place for 0 Hz.
  let from = Math.max(Math.floor(binAt(low)), logarithmic ? Math.floor(binAt(0)) + 1 : 0, 0);
  for (let column = 0; column <= columns + 1; column++) {
    const share = Math.min(1, column / columns);
    const edge = logarithmic ? low * (high / low) ** share : low + (high - low) * share;
    const to = Math.min(levels.length, Math.ceil(binAt(edge)) + (column > columns ? 1 : 0));
    if (to <= from) continue;
    let top = from;
    for (let bin = from + 1; bin < to; bin++) if (levels[bin] > levels[top]) top = bin;
    points.frequencies.push(firstFrequency + top * binWidth);
    points.levels.push(levels[top]);
    from = to;
  }
  return points;
}
