import { InputError } from '../base/errors.ts';
import { checkField, checkKeys, resolveFields } from '../base/fields.ts';
import { NCO_FIELDS, type NcoSettings, resolveSettings } from '../core/settings.ts';
import { storedEntries } from '../core/table.ts';
import { buildDatapath } from '../core/waveform-table.ts';
import { fcwToFrequency, frequencyToFcw, type Hertz, repeatPeriod, resolution } from '../core/words.ts';
import { bitsForResolution } from './calculator.ts';
import { provedFloor } from './design/proved-floor.ts';
import { findWorst, mayPass, type Requirement, type WorstCase } from './design/worst-case.ts';
import { DESIGN_FIELDS, TONE_FIELD } from './fields.ts';

const DB_PER_BIT = 20 * Math.log10(2);
const { phaseBits: ADDRESS, amplitudeBits: AMPLITUDE } = NCO_FIELDS;

/** What a design has to meet. */
export interface DesignOptions {
  /** The least spurious-free dynamic range (SFDR) allowed, in dB: the tone's height above its largest spur. */
  sfdr: number;
  /** The largest frequency step allowed, from which the width of the accumulator is chosen. */
  resolution: Hertz;
  /** The sample rate. */
  clock: Hertz;
  /** Designs for this one tone, at any phase, in place of every tone. */
  frequency?: Hertz;
  /** Whether the table holds a whole cycle or a quarter. The default is `quarter`. */
  storage?: NcoSettings['storage'];
  /** The samples in each measurement, on which a dithered design's SFDR depends. The default is 65,536. */
  points?: number;
}

/**
 * `ceiling` is an SFDR that B address bits cannot pass: 6 dB a bit, once more for each order of feedforward, and
 * for dither 3 dB more each time the record doubles. It only saves measuring hopeless designs, so its offsets in
 * dB are bounds and not predictions: too high a ceiling costs time, and too low a one would skip a good design.
 */
const TECHNIQUES = {
  plain: { settings: {}, multipliers: 0, ceiling: (bits: number) => DB_PER_BIT * bits },
  dither: {
    settings: { dither: 'uniform' },
    multipliers: 0,
    ceiling: (bits: number, points: number) => DB_PER_BIT * bits + Math.max(6, 10 * Math.log10(points) - 24),
  },
  feedforward: {
    settings: { correction: 'feedforward' },
    multipliers: 1,
    ceiling: (bits: number) => 2 * DB_PER_BIT * bits,
  },
  feedforward2: {
    settings: { correction: 'feedforward2' },
    multipliers: 3,
    ceiling: (bits: number) => 3 * DB_PER_BIT * bits - 6,
  },
} as const;

/** An oscillator's settings, with their cost and the worst purity that was found for them. */
export interface Design extends WorstCase {
  /** How it treats the phase bits that the address drops: not at all, by dither, or by correcting the output. */
  technique: keyof typeof TECHNIQUES;
  /** The settings, ready to be a job's `nco`. */
  nco: Pick<
    NcoSettings,
    'accumulatorBits' | 'phaseBits' | 'amplitudeBits' | 'storage' | 'dither' | 'correction'
  >;
  /** The size of the table. */
  tableBits: number;
  /** The multipliers for one real output, without those for the amplitude and for the constant 2π. */
  multipliers: number;
  /** An SFDR that is proved for every word and phase. Null if the design is too coarse to prove one. */
  provedFloor: number | null;
  /** The frequency step that it reaches. */
  resolution: Hertz;
  /** The samples in each measurement. */
  points: number;
}

/** What `design` gives. */
export interface DesignReport {
  /** The smallest that meets the target, for each technique that can. */
  designs: Design[];
  /** The best of each technique that cannot. */
  outOfReach: Design[];
  /** The one tone that they are for, as its FCW gives it. Null if they are for every tone. */
  frequency: Hertz | null;
}

/** The word of the one tone to design for. */
function toneFcw(frequency: Hertz, clock: Hertz, accumulatorBits: number): number {
  const fcw = frequencyToFcw(checkField('frequency', TONE_FIELD, frequency), clock, accumulatorBits);
  if (repeatPeriod(fcw, accumulatorBits) > 2) return fcw;
  throw new InputError(
    `frequency ${frequency} Hz rounds to ${fcw === 0 ? 'DC' : 'clock/2'} with N = ${accumulatorBits}, ` +
      'where there is no tone to design for: change it, or ask for a finer resolution',
  );
}

/** For all tones, the search for L starts this many bits below one for each 6 dB. More would only cost time. */
const SPARE_BITS = 3;
/** Up to this period, the search for one tone's L starts from the least there is. */
const SHORT_PERIOD = 256;

/** The most amplitude bits that a design could have below one for each 6 dB. It only saves trying hopeless ones. */
function spareBits(accumulatorBits: number, { fcw, points }: Requirement): number {
  if (fcw === undefined) return SPARE_BITS;
  // A short period may happen to suit a very coarse table. A long one spreads its rounding over the record's bins.
  return repeatPeriod(fcw, accumulatorBits) <= SHORT_PERIOD ? AMPLITUDE.max : Math.log2(points) >> 1;
}

type Sizing = Pick<NcoSettings, 'accumulatorBits' | 'storage'> & { clock: Hertz };

/** The smallest design that meets the target or, failing that, the largest there is. */
function search(
  technique: Design['technique'],
  { accumulatorBits, storage, clock }: Sizing,
  requirement: Requirement,
): { design: Design; meets: boolean } {
  const { settings, multipliers, ceiling } = TECHNIQUES[technique];
  const { target, points, fcw } = requirement;
  const widest = Math.min(accumulatorBits, ADDRESS.max);
  const candidate = (phaseBits: number, amplitudeBits: number): NcoSettings =>
    resolveSettings({ accumulatorBits, phaseBits, amplitudeBits, storage, ...settings });
  const passing = (nco: NcoSettings, least: number): Design | undefined => {
    const { phaseBits, amplitudeBits, dither, correction } = nco;
    const worst = findWorst(buildDatapath(nco), { ...requirement, target: least });
    return (
      worst && {
        technique,
        nco: { accumulatorBits, phaseBits, amplitudeBits, storage, dither, correction },
        tableBits: storedEntries(nco) * amplitudeBits,
        multipliers,
        ...worst,
        provedFloor: provedFloor(nco),
        resolution: resolution(clock, accumulatorBits),
        points,
      }
    );
  };
  const coarsest = Math.max(
    AMPLITUDE.min,
    Math.floor(target / DB_PER_BIT) - spareBits(accumulatorBits, requirement),
  );
  // An address bit doubles the table and an amplitude bit adds little, so the address is settled first.
  for (let phaseBits = ADDRESS.min; phaseBits <= widest; phaseBits++) {
    const truncates = repeatPeriod(fcw ?? 1, accumulatorBits - phaseBits) > 1;
    if (truncates && ceiling(phaseBits, points) < target) continue;
    if (!mayPass(buildDatapath(candidate(phaseBits, AMPLITUDE.max)), requirement)) continue;
    for (let bits = coarsest; bits <= AMPLITUDE.max; bits++) {
      const found = passing(candidate(phaseBits, bits), target);
      if (found) return { design: found, meets: true };
    }
  }
  return {
    design: passing(candidate(widest, AMPLITUDE.max), Number.NEGATIVE_INFINITY) as Design,
    meets: false,
  };
}

/**
 * Finds the smallest oscillator of each technique that meets an SFDR, by searching for its worst frequencies and
 * phases. It takes a few seconds, and throws an InputError that names the best there is if none reaches the target.
 *
 * @example
 * const { designs } = design({ sfdr: 60, resolution: 0.05, clock: 8000, frequency: 1000 });
 * designs[0].nco.phaseBits; // 3
 */
export function design(options: DesignOptions): DesignReport {
  const { frequency, ...others } = checkKeys(
    'options',
    [...Object.keys(DESIGN_FIELDS), 'frequency'],
    options,
  );
  const {
    sfdr: target,
    resolution: step,
    clock,
    storage,
    points,
  } = resolveFields('options', DESIGN_FIELDS, others);
  const accumulatorBits = bitsForResolution(clock, step);
  const fcw = frequency === undefined ? undefined : toneFcw(frequency as Hertz, clock, accumulatorBits);
  const report: DesignReport = {
    designs: [],
    outOfReach: [],
    frequency: fcw === undefined ? null : fcwToFrequency(fcw, clock, accumulatorBits),
  };
  for (const technique of Object.keys(TECHNIQUES) as Design['technique'][]) {
    const found = search(technique, { accumulatorBits, storage, clock }, { target, points, fcw });
    report[found.meets ? 'designs' : 'outOfReach'].push(found.design);
  }
  if (report.designs.length > 0) return report;
  const { sfdr, technique, nco } = report.outOfReach.reduce((best, each) =>
    each.sfdr > best.sfdr ? each : best,
  );
  throw new InputError(
    `sfdr ${target} dB is out of reach: the best is ${sfdr.toFixed(1)} dB, by ${technique} with B = ${nco.phaseBits} and L = ${nco.amplitudeBits}`,
  );
}
