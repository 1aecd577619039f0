import type { Spectrum } from '../../analysis/measurement.ts';
import { clamp } from '../../base/statistics.ts';
import type { Hertz } from '../../core/words.ts';

/** Half the width of a line under the meter's window, in bins. */
const LOBE = 9;

export interface Peak {
  frequency: Hertz;
  /** In dBFS. */
  level: number;
}

/** A line's top lies between bins. In decibels it is close to a parabola. */
function peakAt({ firstFrequency, binWidth, levels }: Spectrum, bin: number): Peak {
  const [left, top, right] = [levels[bin - 1], levels[bin], levels[bin + 1]];
  const bend = 2 * top - left - right;
  const offset = top >= left && top >= right && bend > 0 ? (right - left) / (2 * bend) : 0;
  return {
    frequency: firstFrequency + (bin + offset) * binWidth,
    level: offset ? top + (bend * offset * offset) / 2 : top,
  };
}

export function highestBin(levels: Float32Array, from: number, to: number): number {
  let top = clamp(from, 0, levels.length - 1);
  for (let bin = top; bin <= Math.min(to, levels.length - 1); bin++) if (levels[bin] > levels[top]) top = bin;
  return top;
}

/** The highest point within two bins of a frequency. */
export function peakNear(spectrum: Spectrum, frequency: Hertz): Peak {
  const bin = Math.round((frequency - spectrum.firstFrequency) / spectrum.binWidth);
  return peakAt(spectrum, highestBin(spectrum.levels, bin - 2, bin + 2));
}

/** The lines from `low` to `high`, strongest first. */
export function peaksOf(spectrum: Spectrum, low: Hertz, high: Hertz): Peak[] {
  const { firstFrequency, binWidth, levels } = spectrum;
  const peaks: Peak[] = [];
  const last = Math.min(levels.length - 1, (high - firstFrequency) / binWidth);
  for (let bin = Math.max(0, Math.ceil((low - firstFrequency) / binWidth)); bin <= last; bin++) {
    if (highestBin(levels, bin - LOBE, bin + LOBE) === bin) peaks.push(peakAt(spectrum, bin));
  }
  return peaks.sort((a, b) => b.level - a.level);
}
