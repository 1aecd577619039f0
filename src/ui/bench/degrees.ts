import { parseQuantity } from '../../base/quantity.ts';
import type { Turns } from '../../core/words.ts';
import type { Notation } from '../widgets/entry.ts';

/** A phase in turns, shown and typed in degrees. */
export const DEGREES: Notation<Turns> = {
  format: (turns) => `${Number((360 * turns).toPrecision(4))}°`,
  parse(typed) {
    const turns = parseQuantity('Phase', /\d\s*$/.test(typed) ? `${typed}°` : typed, 'turns');
    return turns - Math.floor(turns);
  },
};
