import { formatQuantity } from '../../base/quantity.ts';
import type { Design, DesignReport } from '../designer.ts';

const HEADING = [
  'technique',
  'N',
  'B',
  'L',
  'table bits',
  'multipliers',
  'SFDR, dB',
  'proved, dB',
  'SINAD, dB',
];

function rowOf({ technique, nco, tableBits, multipliers, provedFloor, ...worst }: Design): string[] {
  return [
    technique,
    ...[nco.accumulatorBits, nco.phaseBits, nco.amplitudeBits].map(String),
    tableBits.toLocaleString('en-US'),
    String(multipliers),
    `${worst.sfdrIsNoiseFloor ? '*' : ''}${worst.sfdr.toFixed(1)}`,
    // Rounded down, so that what is printed is proved too.
    provedFloor === null ? 'none' : (Math.floor(10 * provedFloor) / 10).toFixed(1),
    worst.sinad.toFixed(1),
  ];
}

/** A heading, then a row for each design, for the terminal and the page. */
export function describeDesigns({ designs, outOfReach, frequency }: DesignReport): {
  rows: string[][];
  notes: string[];
} {
  const [{ points, resolution, nco, worstFcw }] = designs;
  const searched =
    frequency === null
      ? 'over words and phases'
      : `over the phases of ${formatQuantity(frequency, 'Hz', 10)} (FCW ${worstFcw}); other tones may do far worse`;
  const notes = [
    `SFDR is the worst found ${searched}. It is measured on the real output, over ${points.toLocaleString('en-US')} points.`,
    'The proved floor holds for every word and phase: it takes the largest error as one spur.',
    `Tables are ${nco.storage === 'full' ? 'whole' : 'quartered'}, and the step is ${formatQuantity(resolution, 'Hz', 3)}.`,
    ...(designs.some((each) => each.sfdrIsNoiseFloor)
      ? [
          '* The noise floor, held 3 dB above the target: a longer record reads higher, and a shorter one lower.',
        ]
      : []),
    ...outOfReach.map(
      ({ technique, sfdr }) => `Out of reach for ${technique}: its best is ${sfdr.toFixed(1)} dB.`,
    ),
  ];
  return { rows: [HEADING, ...designs.map(rowOf)], notes };
}
