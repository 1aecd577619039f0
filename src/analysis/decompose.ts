// Chooses between the spectrum and the sine fit for a stretch of samples, and finds its lines.
import type { Signal } from '../base/signal.ts';
import { type CloseLines, findCloseLines } from './fit/close-lines.ts';
import { fitLines } from './fit/fitted-lines.ts';
import { distance, type FoundLines, linesOf, withCloseLines } from './lines.ts';
import { LOBE_REACH } from './lobes.ts';
import type { Measurement } from './measurement.ts';
import { DEFAULT_POINTS, RECORD_LENGTHS } from './points.ts';
import { averageOver, clearance } from './power-average.ts';

/** With this many cycles in a record, the lobes of DC, the carrier and its harmonics do not touch. */
const AMPLE_CYCLES = 2 * LOBE_REACH;

export type Decomposition = FoundLines & Pick<Measurement, 'method' | 'points' | 'averages' | 'warnings'>;

/** A line must show at both ends of a long signal, which the chance peaks of a wandering carrier do not. */
function confirmedCloseLines(signal: Signal, cycles: number, points: number): CloseLines {
  const size = signal.length < 2 * points ? signal.length : points;
  const close = findCloseLines(signal.read(0, size), cycles);
  if (size === signal.length || close.lines.length === 0) return close;
  const later = findCloseLines(signal.read(signal.length - size, size), cycles).lines;
  const lines = close.lines.filter((line) =>
    later.some((other) => distance(line.cycles, other.cycles) * size < 1),
  );
  const passing = close.lines.filter((line) => !lines.includes(line)).map(({ power }) => power);
  return { ...close, lines, wander: Math.max(close.wander, ...passing) };
}

function bySpectrum(signal: Signal, points: number): Omit<Decomposition, 'warnings'> {
  const average = averageOver(signal, points);
  const lines = linesOf(average);
  const resolvable = lines.distinct && clearance(lines.carrier.cycles, average.iq) * points >= LOBE_REACH;
  const close = resolvable ? confirmedCloseLines(signal, lines.carrier.cycles, points) : undefined;
  return {
    method: 'spectrum',
    points,
    averages: average.averages,
    length: signal.length,
    ...(close ? withCloseLines(lines, average, close.carrier, close.lines) : lines),
    wander: close?.wander ?? 0,
    spectrum: (clock, fullScale) => average.spectrum(clock, fullScale),
  };
}

function byFit(signal: Signal, cycles: number): Decomposition {
  const lines = fitLines(signal, cycles);
  const { length } = lines;
  const count = Math.abs(lines.carrier.cycles) * length;
  const held = count < AMPLE_CYCLES ? `${count.toFixed(1)} cycles in ${length} samples` : `${length} samples`;
  const nearNyquist = Math.abs(cycles) > 0.25 && length >= RECORD_LENGTHS[0];
  const cause = nearNyquist ? 'The tone is too near clock/2' : `The record is short: ${held} are too few`;
  const warnings = [`${cause} for a spectrum, so the figures come from a sine fit.`];
  if (length < signal.length)
    warnings.push(`The fit took only the first ${length} of ${signal.length} samples.`);
  return { ...lines, method: 'sine fit', points: length, averages: 1, warnings };
}

/** `cycles` is about the carrier's frequency, and `asked` the length of record that the user wants. */
export function decompose(signal: Signal, cycles: number, iq: boolean, asked?: number): Decomposition {
  const lengths = RECORD_LENGTHS.filter((length) => length <= signal.length);
  const room = clearance(cycles, iq);
  const usual = Math.min(asked ?? DEFAULT_POINTS, lengths.at(-1) ?? 0);
  const needed = usual === asked || Math.abs(cycles) > 0.25 ? LOBE_REACH : AMPLE_CYCLES;
  const points = lengths.find((length) => length >= usual && length * room >= needed);
  if (points === undefined) return byFit(signal, cycles);
  const cause =
    points < (asked ?? 0)
      ? `${signal.length} samples are too short for ${asked} points`
      : `${asked} points hold too few cycles`;
  return {
    ...bySpectrum(signal, points),
    warnings: asked && asked !== points ? [`${cause}, so ${points} were used.`] : [],
  };
}
