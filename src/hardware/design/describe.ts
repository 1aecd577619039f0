import { formatQuantity } from '../../base/quantity.ts';
import type { Design, DesignReport } from '../designer.ts';

const COLUMNS: Record<string, (design: Design) => string | number> = {
  technique: ({ technique }) => technique,
  N: ({ nco }) => nco.accumulatorBits,
  B: ({ nco }) => nco.phaseBits,
  L: ({ nco }) => nco.amplitudeBits,
  'table bits': ({ tableBits }) => tableBits.toLocaleString('en-US'),
  multipliers: ({ multipliers }) => multipliers,
  'SFDR, dB': ({ sfdr, sfdrIsNoiseFloor }) => `${sfdrIsNoiseFloor ? '*' : ''}${sfdr.toFixed(1)}`,
  // Rounded down, so that what is printed is proved too.
  'proved, dB': ({ provedFloor }) =>
    provedFloor === null ? 'none' : (Math.floor(10 * provedFloor) / 10).toFixed(1),
  'SINAD, dB': ({ sinad }) => sinad.toFixed(1),
};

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
  ];
  if (designs.some((each) => each.sfdrIsNoiseFloor))
    notes.push(
      '* The noise floor, held 3 dB above the target: a longer record reads higher, and a shorter one lower.',
    );
  for (const { technique, sfdr } of outOfReach)
    notes.push(`Out of reach for ${technique}: its best is ${sfdr.toFixed(1)} dB.`);
  const rows = designs.map((design) => Object.values(COLUMNS).map((cell) => String(cell(design))));
  return { rows: [Object.keys(COLUMNS), ...rows], notes };
}
