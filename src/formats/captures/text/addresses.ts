// The addresses in a `$readmemh` file say where its words belong.
import { InputError } from '../../../base/errors.ts';
import { decodeText, detectEncoding } from '../../../base/text.ts';
import { type ByteSource, bytesSource } from '../byte-source.ts';
import { Scanner } from './scanner.ts';

const PROBE_BYTES = 65_536;
/** Words that are out of order are sorted in memory. */
const MOST_SORTED_BYTES = 8 * 2 ** 20;
/** Bounds the list of runs, each of which takes memory. */
const MOST_RUNS = 2 ** 18;
const [AT, SLASH] = Array.from('@/', (character) => character.charCodeAt(0));

/** Words at consecutive addresses, and where they lie in the file. */
interface Run {
  address: number;
  count: number;
  from: number;
}

function runsOf(scanner: Scanner): Run[] {
  scanner.words = true;
  const runs = [{ address: 0, count: 0, from: 0 }];
  for (let [run] = runs; runs.length <= MOST_RUNS && scanner.next(); ) {
    const first = scanner.units[scanner.from];
    if (first !== AT) {
      if (first !== SLASH) run.count++;
      continue;
    }
    const address = Number.parseInt(scanner.text().slice(1).replaceAll('_', ''), 16);
    if (Number.isNaN(address) || address === run.address + run.count) continue;
    run = { address, count: 0, from: scanner.offset };
    runs.push(run);
  }
  return runs;
}

export function inAddressOrder(source: ByteSource): { source: ByteSource; warnings: string[] } {
  if (!/^\s*@[\da-f_]+\s/im.test(decodeText(source.read(0, PROBE_BYTES)))) return { source, warnings: [] };
  const scanner = new Scanner(source);
  const all = runsOf(scanner);
  if (all.length > MOST_RUNS)
    throw new InputError(`its addresses jump more than ${MOST_RUNS} times: write the words in order`);
  const runs = all.map((run, k) => ({ ...run, to: all[k + 1]?.from })).filter(({ count }) => count > 0);
  const sorted = runs.toSorted((a, b) => a.address - b.address);
  const jump = sorted.find((run, k) => k > 0 && run.address !== sorted[k - 1].address + sorted[k - 1].count);
  const warnings = jump
    ? [
        `The addresses skip or repeat words, first at @${jump.address.toString(16)}. The words were read one after another.`,
      ]
    : [];
  if (sorted.every((run, k) => run === runs[k])) return { source, warnings };
  if (source.size > MOST_SORTED_BYTES)
    throw new InputError(
      'its addresses are out of order, which is read only up to 8 MiB: write the words in order',
    );
  const width = scanner.units.BYTES_PER_ELEMENT;
  const bytes = source.read(0, source.size);
  const decoder = new TextDecoder(detectEncoding(bytes));
  const text = sorted
    .map(({ from, to }) => decoder.decode(bytes.subarray(from * width, to && to * width)))
    .join('\n');
  return { source: bytesSource(new TextEncoder().encode(text), source.name), warnings };
}
