// One tone's envelope → when the key was down.
import { bestOf, clamp, mean, sum } from '../../base/statistics.ts';
import type { Baseband } from '../baseband.ts';
import { usualPeak } from '../level.ts';
import { fitTiming, lengthOf, type Mark, type Speeds, type Timing } from './timing.ts';

/** The filters that are tried, in periods of the modem's own speed. The best is about two thirds of a dot. */
const WIDTHS = [0.25, 0.4, 0.65, 1, 1.6];
/** A signal this clear that fits badly, or has so many marks all alike, may be chirping out of them all, so a shorter one is tried. */
const CHIRP = { snr: 30, marks: 6, width: 0.11 };
/** Steps of the envelope in a filter's width. */
const STEPS = 4;
/** The level is the peak within this many widths to each side, which follows a fade. */
const LEVEL_REACH = 6;
/** The key goes down and up at these shares of the level, or multiples of the noise. The gap stops chatter. */
const DOWN = { level: 0.55, noise: 1.6 };
const UP = { level: 0.45, noise: 1.3 };
/** The timing is fitted to this many of the latest marks: more are steadier, and slower to follow the speed. */
const FITTED_MARKS = 48;
/** In dots. A shorter mark is a click, and a longer one a carrier. */
const MARK_DOTS = { shortest: 0.35, longest: 8 };
/** In filter widths. A filter widens all that it passes, so a shorter gap, mark or dot is not real. */
const SHORTEST = { gap: 0.5, mark: 0.6, dot: 0.9 };
/** Times the noise: a mark that is surely one, and one that counts only between such, as in a fade. */
const GATE = { sure: 3.3, faint: 2.2 };
/** In a clean signal, the noise and the gate are held this many times below the usual peak, so that no residue counts. */
const RANGE = { noise: 300, gate: 25 };
/** Times the gate: the lowest level that is assumed, and the level above which blur is counted. */
const LEVEL = { least: 0.9, keyed: 1.3 };
/** The noise is this `quantile` of the time in which the key is up, which is at least `leastUp` of all. */
const NOISE = { quantile: 0.4, leastUp: 0.3, passes: 3 };
/** A mark is a stray below this `share` of its neighbours' level, or if faint and so many `widths` from a sure one. */
const STRAY = { share: 0.45, widths: 24 };
/** A filter that lets only a few marks out of the noise fits them well, so missed marks and unknown blur cost. */
const COST = { missed: 0.1, unknownBlur: 0.1 };
/** Keying this good needs no wider filter, which could only run its dots together. */
const GOOD_ENOUGH = { snr: 100, misfit: 0.02 };

export interface Detection extends Timing {
  marks: Mark[];
  /** The start of a mark that has not ended yet. */
  downSince: number | undefined;
  /** The marks' power over the noise's, through a filter of `width` samples. */
  snr: number;
  width: number;
  /** How far the envelope is from being either off or at its level: 0 for clean keying. */
  blur: number;
}

/** A tone between two samples, and the speeds that it may be keyed at. */
type MarkSearch = { tone: Baseband; from: number; to: number; speeds: Speeds };

/** The highest value within LEVEL_REACH widths of each width. */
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
  for (let pass = 0; pass < NOISE.passes; pass++) {
    const limit = Math.min(level / 2, GATE.faint * noise);
    const below = sorted.findLastIndex((amplitude) => amplitude < limit);
    const up = Math.max(NOISE.leastUp * sorted.length, below);
    noise = (sorted[Math.floor(NOISE.quantile * up)] ?? 0) / Math.sqrt(-Math.log(1 - NOISE.quantile));
  }
  return noise;
}

/** A fade is gradual, so a mark far weaker than those on both sides is noise, such as an AGC brings up. */
function withoutStrays(raw: Mark[], sure: number, reach: number): Mark[] {
  const starts = raw.filter(({ level }) => level >= sure).map(({ start }) => start);
  const marks = raw.filter(({ start }) => {
    const next = starts.findIndex((other) => other >= start);
    return starts[next] === start || (starts[next] < start + reach && starts[next - 1] > start - reach);
  });
  return marks.filter(({ level }, k) => {
    const sides = [marks.slice(Math.max(0, k - 2), k), marks.slice(k + 1, k + 3)];
    const fits = (side: Mark[]): boolean =>
      side.length > 0 && side.every((other) => level > STRAY.share * other.level);
    return marks.length === 1 || sides.some(fits);
  });
}

function detectThrough(width: number, { tone, from, to, speeds }: MarkSearch): Detection | undefined {
  const spacing = width / STEPS;
  const first = Math.ceil(from / spacing) - STEPS;
  const count = Math.max(0, Math.floor(to / spacing) - first - 2 * STEPS);
  const envelope = tone.envelope({ from: first * spacing, spacing, count, width }, STEPS / 2);
  const peaks = peaksOf(envelope);
  const stop = clamp(tone.buffer.stop / spacing - first - STEPS, 0, count);
  const recorded = envelope.subarray(Math.max(0, -first), stop);
  const usual = usualPeak(peaks);
  const noise = Math.max(noiseIn(recorded, usual), usual / RANGE.noise);
  const gate = Math.max(GATE.faint * noise, usual / RANGE.gate);
  const sure = clamp(DOWN.level * usual, gate, GATE.sure * noise);
  const edgeAt = (k: number, limit: number): number => {
    const back = Math.min(1, Math.abs((envelope[k] - limit) / (envelope[k] - envelope[k - 1])) || 0);
    return (first + k - back) * spacing + width / 2;
  };

  const raw: Mark[] = [];
  let down: Mark | undefined;
  let [blur, keyed] = [0, 0];
  for (let k = 0; k < count; k++) {
    // Noise raises a peak above the true level.
    const level = Math.max(peaks[Math.floor(k / STEPS)] - noise / 2, LEVEL.least * gate);
    const threshold: typeof UP = down ? UP : DOWN;
    const limit = Math.max(threshold.level * level, threshold.noise * noise);
    if (level > LEVEL.keyed * gate) {
      blur += Math.min(envelope[k], Math.abs(level - envelope[k])) ** 2 / level ** 2;
      keyed++;
    }
    if (!down && envelope[k] > limit) {
      const start = edgeAt(k, limit);
      const dropout = raw.length > 0 && start - raw[raw.length - 1].end < SHORTEST.gap * width;
      down = dropout ? raw.pop() : { start, end: start, level: 0 };
    }
    if (!down) continue;
    down.level = Math.max(down.level, envelope[k]);
    if (envelope[k] > limit) continue;
    down.end = edgeAt(k, limit);
    if (down.level > gate && lengthOf(down) > SHORTEST.mark * width) raw.push(down);
    down = undefined;
  }
  const marks = withoutStrays(raw, sure, STRAY.widths * width);
  if (marks.length === 0) return undefined;
  const shortest = Math.max(speeds.shortest, SHORTEST.dot * width);
  const timing = fitTiming(marks.slice(-FITTED_MARKS), { ...speeds, shortest });
  const { dot } = timing;
  const [least, most] = [MARK_DOTS.shortest * dot, MARK_DOTS.longest * dot];
  const elements = marks.filter((mark) => lengthOf(mark) > least && lengthOf(mark) < most);
  if (elements.length === 0) return undefined;
  const snr = (mean(elements.map(({ level }) => level)) / noise) ** 2;
  blur = keyed > 0 ? blur / keyed : COST.unknownBlur;
  return { ...timing, marks: elements, downSince: down?.start, snr, width, blur };
}

export function hasBothKinds({ marks, dashAbove }: Detection): boolean {
  return new Set(marks.map((mark) => lengthOf(mark) > dashAbove)).size === 2;
}

/** The detection through whichever filter makes it most like Morse. Undefined if the key is never down. */
export function detectMarks(period: number, search: MarkSearch): Detection | undefined {
  const widths = WIDTHS.map((periods) => periods * period).filter((width) => width < search.speeds.longest);
  const detections: Detection[] = [];
  for (const width of widths) {
    const detection = detectThrough(width, search);
    if (!detection) continue;
    const good = detection.snr > GOOD_ENOUGH.snr && detection.misfit < GOOD_ENOUGH.misfit;
    if (good && (hasBothKinds(detection) || detection.marks.length < CHIRP.marks)) return detection;
    detections.push(detection);
    if (good) break;
  }
  if (detections[0]?.snr > CHIRP.snr) {
    const short = detectThrough(CHIRP.width * period, search);
    if (short) detections.push(short);
  }
  const airtime = ({ marks }: Detection): number => sum(marks.map(lengthOf));
  const most = Math.max(...detections.map(airtime));
  return bestOf(detections, (each) => -each.misfit - each.blur - COST.missed * (1 - airtime(each) / most));
}
