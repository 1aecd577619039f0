// SPI traffic as a logic analyser saw it.
import { InputError, naming } from '../../base/errors.ts';
import type { Hertz } from '../../core/words.ts';
import type { ChipWrite } from './registers.ts';

/** One byte or word on MOSI. */
export interface Transfer {
  value: number;
  /** It was written with more digits than a byte has. */
  wide: boolean;
  line: number;
  /** The same for all that was sent while FSYNC stayed low, where the file tells. */
  frame?: number | string;
  seconds?: number;
}

/** Where the export holds bytes, pairs them into words, high byte first. The first word is at sample 0. */
export function toWrites(transfers: Transfer[], clock: Hertz): ChipWrite[] {
  const size = transfers.some(({ value, wide }) => wide || value > 0xff) ? 1 : 2;
  const start = transfers[size - 1]?.seconds ?? 0;
  const writes: ChipWrite[] = [];
  for (let k = 0; k < transfers.length; k += size) {
    const [first, last] = [transfers[k], transfers[k + size - 1]];
    naming(`line ${first.line}`, () => {
      if (!last || last.frame !== first.frame)
        throw new InputError('this is a lone byte: FSYNC must stay low for all 16 bits of a word');
      if (first.value > 0xffff) throw new InputError('set the analyser to 8 or 16 bits for each transfer');
      const at = Math.round(((last.seconds ?? 0) - start) * clock);
      if (at < (writes.at(-1)?.at ?? 0)) throw new InputError('times must not go back');
      writes.push({ at, word: size === 1 ? first.value : 256 * first.value + last.value });
    });
  }
  return writes;
}
