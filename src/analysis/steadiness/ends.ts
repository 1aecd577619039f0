import type { Signal } from '../../base/signal.ts';
import { dot, median } from '../../base/statistics.ts';
import { leastSquares } from '../fit/solve.ts';
import type { Profile } from './profile.ts';

/** The edge that is fitted is as short as still gives an amplitude. */
const EDGE = { samples: 24, cycles: 0.25 };
/** With a residual above −20 dBc, most of the signal is noise, and says nothing of the tone. */
const MOST_NOISE = 0.01;
/** A clean edge has the usual amplitude to this share plus so many standard deviations, and at most this times the residual. */
const CLEAN = { share: 1e-3, deviations: 4, residual: 3 };

export interface Ends {
  start: boolean;
  end: boolean;
}

/**
 * Those of the `open` ends that could be silence, a fade or settling, which are all worst at the very edge.
 * Where the edge itself holds the full, clean tone, a fault just inside it is a dropout, and must not be left out.
 */
export function unsettledEnds(signal: Signal, profile: Profile, cycles: number, open: Ends): Ends {
  const size = Math.min(profile.size, Math.max(EDGE.samples, Math.round(EDGE.cycles / Math.abs(cycles))));
  const [amplitude, offset, residual] = [profile.tones[0].amplitudes, profile.offsets, profile.residuals].map(
    median,
  );
  if (residual > MOST_NOISE * amplitude ** 2) return open;
  const waves = [Math.cos, Math.sin].map((wave) =>
    Float64Array.from({ length: size }, (_, n) => wave(2 * Math.PI * cycles * n)),
  );
  const solve = leastSquares(waves);
  const isClean = (start: number): boolean => {
    const samples = signal.read(start, size)[0].map((sample) => sample - offset);
    const [a, b] = solve(samples);
    const errors = samples.map((sample, n) => sample - a * waves[0][n] - b * waves[1][n]);
    const reach = CLEAN.share * amplitude + CLEAN.deviations * Math.sqrt(residual / size);
    return (
      Math.abs(Math.hypot(a, b) - amplitude) < reach &&
      (2 * dot(errors, errors)) / size < CLEAN.residual * residual
    );
  };
  return { start: open.start && !isClean(0), end: open.end && !isClean(signal.length - size) };
}
