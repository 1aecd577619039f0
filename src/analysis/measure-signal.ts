// The meter for a recording: it finds the steady stretch, measures its lines, and warns of faults.
import { type Signal, sliceOf } from '../base/signal.ts';
import { type Decomposition, decompose } from './decompose.ts';
import { figuresOf, type Scale, SILENT, tooFewCycles, UNSTEADY } from './figures.ts';
import { fitLines } from './fit/fitted-lines.ts';
import { byPower, type Lines } from './lines.ts';
import {
  decibels,
  type Measurement,
  type MeterResult,
  MOST_DB,
  type Stretch,
  unmeasured,
} from './measurement.ts';
import { DEFAULT_POINTS } from './points.ts';
import { clearance } from './power-average.ts';
import { findClipping } from './steadiness/clipping.ts';
import { type Ends, unsettledEnds } from './steadiness/ends.ts';
import { type Faults, findFaults, stretchOf } from './steadiness/faults.ts';
import { type Profile, profileOf } from './steadiness/profile.ts';
import { steadyBlocks } from './steadiness/steady-stretch.ts';
import { survey } from './steadiness/survey.ts';
import { tonesOf } from './two-tones.ts';

/** A sine fit has four unknowns, and needs many more samples than that to tell noise from distortion. */
const FEWEST_FOR_FREQUENCY = 8;
export const FEWEST_SAMPLES = 64;
const FEWEST_CYCLES = 3;
/** Cycles that a scope's timebase cuts a little short still count. */
const NEARLY_WHOLE = 0.95;
/** A fit that leaves −30 dBc right beside the carrier was not of a steady tone. */
const MOST_UNRESOLVED = 1e-3;
/** The window counts a click in the middle of a lone record about six times over. This leaves a margin. */
const CLICK_WEIGHT = 8;
/** The blocks overrule the spectrum once they show 1 dB more noise. */
const BLOCK_EXCESS = 1.25;
/** Noise that is found by subtracting the harmonics is trusted down to 20 dB below the total. */
const SUBTRACTION_RANGE = 100;
/** Blocks that a signal must have beyond the `points` asked for, before faint ringing is worth cutting off. */
const SPARE_BLOCKS = 4;
/** Two tones account for a signal if all but the carrier is at most this many times the second. */
const TWO_TONE_EXCESS = 1.1;

export interface RecordingOptions extends Scale {
  points?: number;
  /** The sample that lies halfway between the two ends of the scale. */
  midscale: number;
  /** The number in the file of the first sample. */
  firstSample: number;
  /** Whether each end may be left out if it is not steady. */
  open: Ends;
}

interface SteadyStretch {
  start: number;
  parts: Decomposition;
  warnings: string[];
  faults?: Faults;
}

/** The window gives little weight to the ends of a signal and much to the middle of a lone record. The blocks do not. */
function countingEverySample(lines: Lines, { residual, clicks }: Faults): Lines {
  const windowed = lines.nad - CLICK_WEIGHT * clicks;
  if (clicks === 0 && residual < BLOCK_EXCESS * windowed) return lines;
  const nad = Math.max(residual, windowed);
  return {
    ...lines,
    nad,
    noise: Math.max(nad - (lines.nad - lines.noise), clicks, nad / SUBTRACTION_RANGE),
  };
}

function leftOut({ start, length }: Stretch, total: number, firstSample: number): string[] {
  const ends = [];
  if (start > 0) ends.push(`first ${start}`);
  if (start + length < total) ends.push(`last ${total - start - length}`);
  if (ends.length === 0) return [];
  const stretch = `samples ${firstSample + start} to ${firstSample + start + length - 1}`;
  return [
    `Only the steady stretch was measured, ${stretch}: the ${ends.join(' and the ')} were left out as silence, a fade or settling.`,
  ];
}

function unresolved({ wander, carrier, method }: Decomposition, { status, sfdr }: Measurement): string[] {
  const level = decibels(wander / carrier.power);
  if (status !== 'ok' || method !== 'spectrum' || level <= -(sfdr ?? 0)) return [];
  return [
    `Drift, or a spur less than three bins from the carrier, reaches about ${level.toFixed(0)} dBc. It counts as part of the carrier: more --points may resolve it.`,
  ];
}

/** The result if there is too little for any figure but perhaps the frequency. */
function tooLittle(signal: Signal, cycles: number | undefined, options: RecordingOptions): MeterResult {
  const { length } = signal;
  const { clock, fullScale, firstSample } = options;
  const silent = cycles === undefined && length >= FEWEST_FOR_FREQUENCY;
  const drawn = cycles !== undefined && length >= FEWEST_SAMPLES;
  const fewSamples = `The record is too short: it has ${length} samples. The frequency needs ${FEWEST_FOR_FREQUENCY}, and the other figures ${FEWEST_SAMPLES}.`;
  const warning = silent ? SILENT : drawn ? tooFewCycles(cycles, length, FEWEST_CYCLES) : fewSamples;
  return {
    measurement: {
      ...unmeasured(silent ? 'silent' : 'short', warning, { points: length, averages: 0 }),
      method: 'sine fit',
      frequency: cycles === undefined ? null : cycles * clock,
      stretch: { start: firstSample, length },
    },
    spectrum: drawn
      ? fitLines(signal, cycles).spectrum(clock, fullScale)
      : { firstFrequency: 0, binWidth: clock / 2, levels: Float32Array.of(-MOST_DB, -MOST_DB) },
  };
}

function isMeasurable(length: number, cycles: number, iq: boolean): boolean {
  return length >= FEWEST_SAMPLES && clearance(cycles, iq) * length >= NEARLY_WHOLE * FEWEST_CYCLES;
}

/** Decomposes the stretch that `profile` shows to be steady. */
function decomposeSteady(
  signal: Signal,
  cycles: number,
  profile: Profile | undefined,
  clipped: boolean,
  options: RecordingOptions,
): SteadyStretch {
  const { iq, points, firstSample, open } = options;
  if (!profile) return { start: 0, parts: decompose(signal, cycles, iq, points), warnings: [] };
  const faint = signal.length > (points ?? 0) + SPARE_BLOCKS * profile.size;
  const found = steadyBlocks(profile, { ...unsettledEnds(signal, profile, cycles, open), faint, clipped });
  const blocks = isMeasurable(stretchOf(profile, found).length, cycles, iq)
    ? found
    : { first: 0, end: profile.count };
  const stretch = stretchOf(profile, blocks);
  const parts = decompose(sliceOf(signal, stretch.start, stretch.length), cycles, iq, points);
  const secondTone = profile.tones.length > 1 ? (parts.spurs[0]?.power ?? 0) : 0;
  const nad = Math.max(0, parts.nad - secondTone) / parts.carrier.power;
  const faults = findFaults(profile, blocks, { nad, cycles, points: parts.points, firstSample, clipped });
  return { start: stretch.start, parts, faults, warnings: leftOut(stretch, signal.length, firstSample) };
}

function faultOf(parts: Decomposition, faults: Faults | undefined, iq: boolean): string | undefined {
  if (!faults) return parts.wander > MOST_UNRESOLVED * parts.carrier.power ? UNSTEADY : undefined;
  // In a chord or in noise, the level moves all the time.
  return faults.isolated || (parts.distinct && tonesOf(parts, iq).length <= 2) ? faults.fault : undefined;
}

/** The crest of a slow beat looks like a steady stretch between two fades, but two tones account for the whole. */
function slowBeat(
  signal: Signal,
  cycles: number,
  { iq, points }: RecordingOptions,
): SteadyStretch | undefined {
  if (signal.length > DEFAULT_POINTS) return undefined;
  const parts = decompose(signal, cycles, iq, points);
  const twoTones = tonesOf(parts, iq).length === 2 && parts.nad < TWO_TONE_EXCESS * parts.spurs[0].power;
  return twoTones ? { start: 0, parts, warnings: [] } : undefined;
}

export function measureSignal(signal: Signal, options: RecordingOptions): MeterResult {
  const { clock, iq, fullScale, firstSample } = options;
  if (signal.length < FEWEST_FOR_FREQUENCY) return tooLittle(signal, undefined, options);
  const { extremes, cycles } = survey(signal);
  if (cycles === undefined || !isMeasurable(signal.length, cycles, iq))
    return tooLittle(signal, cycles, options);

  const profile = profileOf(signal, [cycles]);
  const clipping = findClipping(signal, extremes, profile, { ...options, cycles });
  let steady = decomposeSteady(signal, cycles, profile, Boolean(clipping), options);
  if (steady.parts.length < signal.length / 2) steady = slowBeat(signal, cycles, options) ?? steady;
  const tones = tonesOf(steady.parts, iq)
    .toSorted(byPower)
    .map((tone) => tone.cycles);
  // Two tones beat, so their steady stretch must be found with both in the fit.
  if (tones.length === 2 && !(steady.faults?.fault && steady.faults.isolated))
    steady = decomposeSteady(signal, cycles, profileOf(signal, tones), Boolean(clipping), options);

  const { parts, faults } = steady;
  const { method } = parts;
  const counted = faults && method === 'spectrum' ? countingEverySample(parts, faults) : parts;
  const figures = figuresOf(counted, options, parts, faultOf(parts, faults, iq));
  const flat =
    clipping &&
    `${clipping.count} samples lie flat at its limits, between samples ${firstSample + clipping.first} and ${firstSample + clipping.last}`;
  const remarks = [
    ...steady.warnings,
    ...parts.warnings,
    ...(faults?.warnings ?? []),
    ...unresolved(parts, figures),
  ];
  const warnings = [
    ...(flat ? [`The signal is clipped: ${flat}.`] : []),
    ...(figures.status === 'unsteady' ? [] : remarks),
    ...figures.warnings,
  ];
  const stretch = { start: firstSample + steady.start, length: parts.length };
  return {
    measurement: { ...figures, method, warnings, stretch },
    spectrum: parts.spectrum(clock, fullScale),
  };
}
