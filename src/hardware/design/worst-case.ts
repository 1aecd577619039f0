import { measure } from '../../analysis/measure.ts';
import { Datapath } from '../../core/datapath.ts';
import { repeatPeriod } from '../../core/words.ts';
import { Oscillator } from '../../kernel/oscillator.ts';
import { patternless, type RatedTone, seemsToRepeat, type Tone, worstPhase } from './short-periods.ts';

/** Clear of DC, of clock/2 and of its own low harmonics. */
const CARRIER = 0.137;
/** Those that fail most often come first. Below 5, a real tone has no room for a spur. */
const SHORT_PERIODS = [8, 6, 5, 10, 7, 12, 16, 9, 14, 11, 13, 15, 18, 20, 24, 32, 64, 128];
const LONGEST_PERIOD_OF_ONE_TONE = 1200;
const PHASES_OF_ONE_TONE = 8;
/** The meter needs a tone this many bins from DC and from clock/2. */
const CLEARANCE = 32;
/** The tallest peak of noise differs by about this much from one FCW or seed to the next, in dB. */
const NOISE_MARGIN = 3;

export interface WorstCase {
  /** The lowest that the meter read. */
  sfdr: number;
  /** The lowest at any of the tones. */
  sinad: number;
  /** The words with that SFDR. */
  worstFcw: number;
  worstPcw: number;
  sfdrIsNoiseFloor: boolean;
}

/** What a design has to pass. */
export interface Trial {
  points: number;
  target: number;
  /** The one tone that matters, if there is only one. */
  fcw?: number;
}

/**
 * Dropped bits of half a table step put all the phase error into one spur, which feedforward cancels worst
 * from the top of a step. Just under half, the error sweeps slowly. A patternless fraction and none stand for the rest.
 */
function longTones({ modulus, step }: Datapath): Tone[] {
  const whole = (Math.floor((CARRIER * modulus) / step) | 1) * step;
  const parts = [step / 2, step / 2 - 1, patternless(step), 0];
  return [...new Set(parts)]
    .filter((part) => Number.isInteger(part) && part < step)
    .map((part) => ({ fcw: whole + part, pcw: step - 1 }));
}

/** One tone from the bottom and top of a table step, and from phases all round. */
function phasesOf({ modulus, step }: Datapath, fcw: number): Tone[] {
  const others = Array.from(
    { length: PHASES_OF_ONE_TONE - 1 },
    (_, k) => (k * patternless(modulus)) % modulus,
  );
  return [step - 1, ...others].map((pcw) => ({ fcw, pcw }));
}

/** The worst phase of each short period, worst first. It stops at one that falls short of the target. */
function shortTones(datapath: Datapath, { target, fcw }: Trial): RatedTone[] {
  const { modulus, step, settings } = datapath;
  const repeats = ([word, period]: number[]): boolean => seemsToRepeat(datapath, word, period);
  const candidates =
    fcw === undefined
      ? SHORT_PERIODS.map((period) => [Math.round(modulus / period), period]).filter(repeats)
      : Array.from({ length: LONGEST_PERIOD_OF_ONE_TONE }, (_, k) => [fcw, k + 1])
          .filter(repeats)
          .slice(0, 1);
  // Dither has nothing to decide while the dropped bits are 0, which leaves the table's rounding bare.
  const dithered = settings.dither !== 'none';
  const bare = dithered ? new Datapath({ ...settings, dither: 'none' }, datapath.table) : datapath;
  const found: RatedTone[] = [];
  for (const [word, period] of candidates) {
    if (period < 5 || (dithered && word % step !== 0)) continue;
    const tone = worstPhase(bare, word, period, target);
    found.push(dithered ? { ...tone, pcw: tone.pcw - (tone.pcw % step) } : tone);
    if (tone.sfdr < target) break;
  }
  return found.sort((a, b) => a.sfdr - b.sfdr);
}

/** A word too near DC or clock/2 for the meter gives way to one of the same period, whose lines are as high. */
function measurable({ modulus, settings }: Datapath, fcw: number, points: number): number {
  if (Math.min(fcw, modulus / 2 - fcw) * points >= CLEARANCE * modulus) return fcw;
  const period = repeatPeriod(fcw, settings.accumulatorBits);
  return ((patternless(period / 4) % period) * modulus) / period;
}

/** Measures the real output. Undefined as soon as one tone falls short of the target. */
function measureTones(datapath: Datapath, tones: Tone[], { points, target }: Trial): WorstCase | undefined {
  const samples = new Float64Array(points);
  const readings: WorstCase[] = [];
  for (const { fcw, pcw } of tones) {
    const oscillator = new Oscillator(datapath);
    oscillator.write({ fcw: measurable(datapath, fcw, points), pcw });
    oscillator.render(null, samples.fill(0), 0, points);
    oscillator.dispose();
    const { sfdr, sinad, sfdrIsNoiseFloor } = measure([samples], { clock: 1, points });
    // A tone too impure for the meter to call it one counts as having no range at all.
    if ((sfdr ?? 0) - (sfdrIsNoiseFloor ? NOISE_MARGIN : 0) < target) return undefined;
    readings.push({ sfdr: sfdr ?? 0, sinad: sinad ?? 0, worstFcw: fcw, worstPcw: pcw, sfdrIsNoiseFloor });
  }
  const worst = readings.reduce((least, each) => (each.sfdr < least.sfdr ? each : least));
  return { ...worst, sinad: Math.min(...readings.map(({ sinad }) => sinad)) };
}

/** A quick look at whether the address is wide enough, whatever the table's rounding does. */
export function passesPhaseError(datapath: Datapath, trial: Trial): boolean {
  const tones = trial.fcw === undefined ? longTones(datapath) : phasesOf(datapath, trial.fcw);
  return measureTones(datapath, tones.slice(0, 2), trial) !== undefined;
}

/** The worst words that can be found, or undefined if any falls short of the target. */
export function findWorst(datapath: Datapath, trial: Trial): WorstCase | undefined {
  const short = shortTones(datapath, trial);
  if (short.some(({ sfdr }) => sfdr < trial.target)) return undefined;
  // A long record sees a near fraction drift off its worst phase, so the worst exact one is measured too.
  const exact = short.find(({ fcw }) => Number.isInteger(datapath.modulus / fcw));
  const suspects = new Set([...short.slice(0, 3), ...(exact ? [exact] : [])]);
  const others = trial.fcw === undefined ? longTones(datapath) : phasesOf(datapath, trial.fcw);
  return measureTones(datapath, [...suspects, ...others], trial);
}
