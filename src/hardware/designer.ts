import { pointsProblem } from '../analysis/meter.ts';
import { InputError } from '../core/errors.ts';
import { customField, numberField, resolveFields } from '../core/fields.ts';
import { formatQuantity } from '../core/quantity.ts';
import { CLOCK_FIELD, NCO_FIELDS, type NcoSettings, resolveSettings } from '../core/settings.ts';
import { storedEntries } from '../core/table.ts';
import { type Hertz, resolution } from '../core/words.ts';
import { bitsForResolution, RESOLUTION_FIELD } from './calculator.ts';
import { measureWorst, phaseErrorFcws, roundingFcws, type WorstCase } from './worst-case.ts';

const DB_PER_BIT = 20 * Math.log10(2);
const MOST = { phaseBits: NCO_FIELDS.phaseBits.max, amplitudeBits: NCO_FIELDS.amplitudeBits.max };

export const DESIGN_FIELDS = {
  sfdr: numberField({
    label: 'SFDR',
    help: 'the least SFDR allowed',
    unit: 'dB',
    min: 20,
    max: 1000,
    default: 90,
  }),
  resolution: RESOLUTION_FIELD,
  clock: CLOCK_FIELD,
  storage: { ...NCO_FIELDS.storage, default: 'quarter' as NcoSettings['storage'] },
  points: customField({ label: 'Record', help: 'samples measured', default: 65_536, problem: pointsProblem }),
};

export interface DesignOptions {
  sfdr: number;
  resolution: Hertz;
  clock: Hertz;
  /** The default is `quarter`. */
  storage?: NcoSettings['storage'];
  /** The record's length, on which a dithered design's SFDR depends. The default is 65,536. */
  points?: number;
}

/** `ceiling` is an SFDR that theory says B address bits cannot pass. It only saves measuring hopeless ones. */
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

export interface Design extends WorstCase {
  technique: keyof typeof TECHNIQUES;
  /** A job file's `nco`. */
  nco: Pick<
    NcoSettings,
    'accumulatorBits' | 'phaseBits' | 'amplitudeBits' | 'storage' | 'dither' | 'correction'
  >;
  tableBits: number;
  /** For one real output, without the ACW's and the constant 2π. */
  multipliers: number;
  resolution: Hertz;
  points: number;
}

export interface DesignReport {
  /** The smallest that meets the target, for each technique that can. */
  designs: Design[];
  /** The best of each technique that cannot. */
  outOfReach: Design[];
}

/** The smallest design that meets the target or, failing that, the largest there is. */
function search(
  technique: Design['technique'],
  { sfdr, clock, resolution: step, storage, points }: Required<DesignOptions>,
): { design: Design; meets: boolean } {
  const { settings, multipliers, ceiling } = TECHNIQUES[technique];
  const accumulatorBits = bitsForResolution(clock, step);
  const widest = Math.min(accumulatorBits, MOST.phaseBits);
  const candidate = (phaseBits: number, amplitudeBits: number): NcoSettings =>
    resolveSettings({ accumulatorBits, phaseBits, amplitudeBits, storage, ...settings });
  const passing = (nco: NcoSettings, target: number): Design | undefined => {
    const { phaseBits, amplitudeBits, dither, correction } = nco;
    const worst = measureWorst(nco, [...roundingFcws(nco), ...phaseErrorFcws(nco)], points, target);
    return (
      worst && {
        technique,
        nco: { accumulatorBits, phaseBits, amplitudeBits, storage, dither, correction },
        tableBits: storedEntries(nco) * amplitudeBits,
        multipliers,
        ...worst,
        resolution: resolution(clock, accumulatorBits),
        points,
      }
    );
  };
  // An address bit doubles the table and an amplitude bit adds little, so the address is settled first.
  for (let phaseBits = NCO_FIELDS.phaseBits.min; phaseBits <= widest; phaseBits++) {
    if (phaseBits < accumulatorBits && ceiling(phaseBits, points) < sfdr) continue;
    const finest = candidate(phaseBits, MOST.amplitudeBits);
    if (!measureWorst(finest, phaseErrorFcws(finest), points, sfdr)) continue;
    for (let bits = Math.max(2, Math.floor(sfdr / DB_PER_BIT) - 3); bits <= MOST.amplitudeBits; bits++) {
      const found = passing(candidate(phaseBits, bits), sfdr);
      if (found) return { design: found, meets: true };
    }
  }
  return {
    design: passing(candidate(widest, MOST.amplitudeBits), Number.NEGATIVE_INFINITY) as Design,
    meets: false,
  };
}

/**
 * The smallest design of each technique, found by rendering and measuring. It takes a few seconds, and
 * throws an InputError that names the best there is if none reaches the target.
 */
export function design(options: DesignOptions): DesignReport {
  const target = resolveFields('options', DESIGN_FIELDS, options);
  const report: DesignReport = { designs: [], outOfReach: [] };
  for (const technique of Object.keys(TECHNIQUES) as Design['technique'][]) {
    const found = search(technique, target);
    report[found.meets ? 'designs' : 'outOfReach'].push(found.design);
  }
  if (report.designs.length > 0) return report;
  const { sfdr, technique, nco } = report.outOfReach.reduce((best, each) =>
    each.sfdr > best.sfdr ? each : best,
  );
  throw new InputError(
    `sfdr ${target.sfdr} dB is out of reach: the best is ${sfdr.toFixed(1)} dB, by ${technique} with B = ${nco.phaseBits} and L = ${nco.amplitudeBits}`,
  );
}

/** A heading, then a row for each design, for the terminal and the page. */
export function describeDesigns({ designs, outOfReach }: DesignReport): {
  rows: string[][];
  notes: string[];
} {
  const rows = designs.map(({ technique, nco, tableBits, multipliers, sfdr, sfdrIsNoiseFloor, sinad }) => [
    technique,
    ...[
      nco.accumulatorBits,
      nco.phaseBits,
      nco.amplitudeBits,
      tableBits.toLocaleString('en-US'),
      multipliers,
    ].map(String),
    `${sfdrIsNoiseFloor ? '*' : ''}${sfdr.toFixed(1)}`,
    sinad.toFixed(1),
  ]);
  const [{ points, resolution: step, nco }] = designs;
  const notes = [
    `Measured on the real output at the worst FCWs, over ${points.toLocaleString('en-US')} points. Tables are ${nco.storage === 'full' ? 'whole' : 'quartered'}, and the step is ${formatQuantity(step, 'Hz', 3)}.`,
    ...(designs.some((each) => each.sfdrIsNoiseFloor)
      ? [
          '* The noise floor, held 3 dB above the target: a longer record reads higher, and a shorter one lower.',
        ]
      : []),
    ...outOfReach.map(
      ({ technique, sfdr }) => `Out of reach for ${technique}: its best is ${sfdr.toFixed(1)} dB.`,
    ),
  ];
  return {
    rows: [['technique', 'N', 'B', 'L', 'table bits', 'multipliers', 'SFDR, dB', 'SINAD, dB'], ...rows],
    notes,
  };
}
