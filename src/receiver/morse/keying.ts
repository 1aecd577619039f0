// One tone's envelope → when the key was down.

import { bestOf, clamp, mean, usualPeak } from '../../base/statistics.ts';
import type { Baseband } from '../baseband.ts';
import { fitTiming, type Mark, type Speeds, type Timing } from './timing.ts';

/** The filters that are tried, in periods of the modem's own speed. The best is about two thirds of a dot. */
const WIDTHS = [0.25, 0.4, 0.65, 1, 1.6];
/** A signal this clear that fits badly, or has so many marks all alike, may be chirping out of them all, so a shorter one is tried. */
const CHIRP = { clarity: 30, marks: 6, width: 0.11 };
/** Steps of the envelope in a filter's width. */
const STEPS = 4;
/** The level is the peak within this many widths to each side, which follows a fade. */
const LEVEL_REACH = 6;
/** The key goes down and up at these shares of the level. */
const [DOWN, UP] = [0.55, 0.45];
/** The timing is fitted to this many of the latest marks. */
const FITTED_MARKS = 48;
/** In dots. Anything longer is a carrier, and no dash. */
const LONGEST_MARK = 8;
/** Times the noise: a mark that is surely one, and one that counts only between such, as in a fade. */
const GATE = { sure: 3.3, faint: 2.2 };
const QUIET_SHARE = 0.4;
const STRAY_SHARE = 0.45;
/** Keying this good needs no wider filter, which could only run its dots together. */
const GOOD_ENOUGH = { clarity: 100, misfit: 0.02 };

export interface Keying extends Timing {
  marks: Mark[];
  /** The start of a mark that has not ended yet. */
  downSince: number | undefined;
  /** The marks' power over the noise's, through a filter of `width` samples. */
  clarity: number;
  width: number;
  /** How far the envelope is from being either off or at its level: 0 for clean keying. */
  blur: number;
}

/** The highest value within `reach` whole widths of each width. */
function peaksOf(envelope: Float64Array): Float64Array {
  const tops = new Float64Array(Math.ceil(envelope.length / STEPS));
  for (let k = 0; k < envelope.length; k++) {
    const smooth =
      (envelope[Math.max(0, k - 1)] + envelope[k] + envelope[Math.min(envelope.length - 1, k + 1)]) / 3;
    tops[Math.floor(k / STEPS)] = Math.max(tops[Math.floor(k / STEPS)], smooth);
  }
  return tops.map((top, k) => {
    let most = top;
    for (let near = Math.max(0, k - LEVEL_REACH); near <= k + LEVEL_REACH && near < tops.length; near++)
      most = Math.max(most, tops[near]);
    return most;
  });
}

/** The noise's RMS, from the quietest part of the time in which the key is up. Its amplitude has Rayleigh's law. */
function noiseIn(envelope: Float64Array, level: number): number {
  const sorted = envelope.filter((_, k) => k % 2 === 0).sort();
  let noise = Infinity;
  // A faded mark passes for a gap at first, and is told from one as the estimate falls.
  for (let pass = 0; pass < 3; pass++) {
    const limit = Math.min(level / 2, 2.2 * noise);
    const up = Math.max(
      0.3 * sorted.length,
      sorted.findLastIndex((amplitude) => amplitude < limit),
    );
    noise = (sorted[Math.floor(QUIET_SHARE * up)] ?? 0) / Math.sqrt(-Math.log(1 - QUIET_SHARE));
  }
  return noise;
}

/** A fade is gradual, so a mark far weaker than those on both sides is noise, such as an AGC brings up. */
function withoutStrays(heard: Mark[], sure: number, reach: number): Mark[] {
  const starts = heard.filter(({ level }) => level >= sure).map(({ start }) => start);
  const marks = heard.filter(({ start }) => {
    const next = starts.findIndex((other) => other >= start);
    return starts[next] === start || (starts[next] < start + reach && starts[next - 1] > start - reach);
  });
  return marks.filter(({ level }, k) => {
    const sides = [marks.slice(Math.max(0, k - 2), k), marks.slice(k + 1, k + 3)].filter(
      (side) => side.length > 0,
    );
    return (
      sides.length === 0 || sides.some((side) => side.every((other) => level > STRAY_SHARE * other.level))
    );
  });
}

function keyingThrough(
  tone: Baseband,
  width: number,
  { from, to, stop }: Stretch,
  speeds: Speeds,
): Keying | undefined {
  const spacing = width / STEPS;
  const first = Math.ceil(from / spacing) - STEPS;
  const count = Math.max(0, Math.floor(to / spacing) - first - 2 * STEPS);
  const envelope = tone.envelope({ from: first * spacing, spacing, count, width }, STEPS / 2);
  const peaks = peaksOf(envelope);
  const recorded = envelope.subarray(
    Math.max(0, -first),
    Math.max(0, Math.min(count, stop / spacing - first - STEPS)),
  );
  const usual = usualPeak(peaks);
  const noise = Math.max(noiseIn(recorded, usual), usual / 300);
  const gate = Math.max(GATE.faint * noise, usual / 25);
  const sure = clamp(0.55 * usual, gate, GATE.sure * noise);
  const edgeAt = (k: number, limit: number): number =>
    (first + k - Math.min(1, Math.abs((envelope[k] - limit) / (envelope[k] - envelope[k - 1])) || 0)) *
      spacing +
    width / 2;

  const heard: Mark[] = [];
  let down: Mark | undefined;
  let [blur, keyed] = [0, 0];
  for (let k = 0; k < count; k++) {
    // Noise raises a peak above the true level.
    const level = Math.max(peaks[Math.floor(k / STEPS)] - noise / 2, 0.9 * gate);
    const limit = Math.max((down ? UP : DOWN) * level, (down ? 1.3 : 1.6) * noise);
    if (level > 1.3 * gate) {
      blur += Math.min(envelope[k], Math.abs(level - envelope[k])) ** 2 / level ** 2;
      keyed++;
    }
    if (!down && envelope[k] > limit) {
      const start = edgeAt(k, limit);
      const dropout = heard.length > 0 && start - heard[heard.length - 1].end < width / 2;
      down = dropout ? heard.pop() : { start, end: start, level: 0 };
    }
    if (!down) continue;
    down.level = Math.max(down.level, envelope[k]);
    if (envelope[k] > limit) continue;
    down.end = edgeAt(k, limit);
    if (down.level > gate && down.end - down.start > 0.6 * width) heard.push(down);
    down = undefined;
  }
  const marks = withoutStrays(heard, sure, 4 * LEVEL_REACH * width);
  if (marks.length === 0) return undefined;
  const timing = fitTiming(marks.slice(-FITTED_MARKS), {
    ...speeds,
    shortest: Math.max(speeds.shortest, 0.9 * width),
  });
  const { dot } = timing;
  const elements = marks.filter(
    ({ start, end }) => end - start > 0.35 * dot && end - start < LONGEST_MARK * dot,
  );
  if (elements.length === 0) return undefined;
  const clarity = (mean(elements.map(({ level }) => level)) / noise) ** 2;
  return {
    ...timing,
    marks: elements,
    downSince: down?.start,
    clarity,
    width,
    blur: keyed > 0 ? blur / keyed : 0.1,
  };
}

export function hasBothKinds({ marks, dashAbove }: Keying): boolean {
  return new Set(marks.map(({ start, end }) => end - start > dashAbove)).size === 2;
}

/** In samples. `stop` is the tape's. */
export interface Stretch {
  from: number;
  to: number;
  stop: number;
}

/** The keying through whichever filter makes it most like Morse. Undefined if the key is never down. */
export function readKeying(
  tone: Baseband,
  period: number,
  stretch: Stretch,
  speeds: Speeds,
): Keying | undefined {
  const widths = WIDTHS.map((periods) => periods * period).filter((width) => width < speeds.longest);
  const keyings: Keying[] = [];
  for (const width of widths) {
    const keying = keyingThrough(tone, width, stretch, speeds);
    if (!keying) continue;
    const good = keying.clarity > GOOD_ENOUGH.clarity && keying.misfit < GOOD_ENOUGH.misfit;
    if (good && (hasBothKinds(keying) || keying.marks.length < CHIRP.marks)) return keying;
    keyings.push(keying);
    if (good) break;
  }
  if (keyings[0]?.clarity > CHIRP.clarity) {
    const wide = keyingThrough(tone, CHIRP.width * period, stretch, speeds);
    if (wide) keyings.push(wide);
  }
  const airtime = ({ marks }: Keying): number =>
    marks.reduce((total, { start, end }) => total + end - start, 0);
  const most = Math.max(...keyings.map(airtime));
  // A filter that lets only a few marks out of the noise fits them well, and must not win by that.
  return bestOf(keyings, (each) => -each.misfit - each.blur - 0.1 * (1 - airtime(each) / most));
}
