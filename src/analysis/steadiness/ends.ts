import type { Signal } from '../../base/signal.ts';
import { dot, gramOf, solver } from '../fit/solve.ts';
import { type Profile, quantiles } from './profile.ts';

const FEWEST_SAMPLES = 24;

interface Ends {
  start: boolean;
  end: boolean;
}

/**
 * Those of the `open` ends that could be silence, a fade or settling, which are all worst at the very edge.
 * Where the edge itself holds the full, clean tone, a fault just inside it is a dropout, and must not be left out.
 */
export function unsettledEnds(signal: Signal, profile: Profile, cycles: number, open: Ends): Ends {
  const size = Math.min(profile.size, Math.max(FEWEST_SAMPLES, Math.round(0.25 / Math.abs(cycles))));
  const [[amplitude], [offset], [residual]] = [
    profile.tones[0].amplitudes,
    profile.offsets,
    profile.residuals,
  ].map((series) => quantiles(series, 0.5));
  // Most of the signal is then noise, and says nothing of the tone.
  if (residual > 0.01 * amplitude ** 2) return open;
  const waves = [Math.cos, Math.sin].map((wave) =>
    Float64Array.from({ length: size }, (_, n) => wave(2 * Math.PI * cycles * n)),
  );
  const solve = solver(gramOf(waves));
  const isClean = (start: number): boolean => {
    const samples = signal.read(start, size)[0].map((sample) => sample - offset);
    const [a, b] = solve(Float64Array.from(waves, (wave) => dot(wave, samples)));
    const errors = samples.map((sample, n) => sample - a * waves[0][n] - b * waves[1][n]);
    const reach = 1e-3 * amplitude + 4 * Math.sqrt(residual / size);
    return Math.abs(Math.hypot(a, b) - amplitude) < reach && (2 * dot(errors, errors)) / size < 3 * residual;
  };
  return { start: open.start && !isClean(0), end: open.end && !isClean(signal.length - size) };
}
