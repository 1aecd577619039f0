import { quote } from '../base/errors.ts';

export const WAVEFORM_NAMES = ['sine', 'triangle', 'saw', 'square'] as const;
export type WaveformName = (typeof WAVEFORM_NAMES)[number];

/** A named shape, the sine amplitudes of harmonics 1, 2, 3…, or the samples of one cycle. Scale is free. */
export type Waveform = WaveformName | { harmonics: readonly number[] } | { cycle: readonly number[] };

export const MAX_HARMONICS = 1024;
export const MAX_CYCLE_SAMPLES = 65_536;

function listProblem(key: string, list: unknown, shortest: number, longest: number): string | undefined {
  if (!Array.isArray(list) || list.length < shortest || list.length > longest) {
    return `needs ${shortest} to ${longest} numbers in "${key}"`;
  }
  const bad = list.findIndex((value) => typeof value !== 'number' || !(Math.abs(value) <= 1e100));
  if (bad >= 0) return `has ${quote(list[bad])} at ${key}[${bad}], where a number within ±1e100 belongs`;
  return list.some((value) => value !== 0) ? undefined : `is silent: every number in "${key}" is 0`;
}

export function waveformProblem(value: unknown): string | undefined {
  if (WAVEFORM_NAMES.includes(value as WaveformName)) return undefined;
  if (typeof value === 'object' && value !== null && Object.keys(value).length === 1) {
    if ('harmonics' in value) return listProblem('harmonics', value.harmonics, 1, MAX_HARMONICS);
    if ('cycle' in value) return listProblem('cycle', value.cycle, 2, MAX_CYCLE_SAMPLES);
  }
  return `must be ${WAVEFORM_NAMES.join(', ')}, {"harmonics": […]} or {"cycle": […]}, not ${quote(value)}`;
}
