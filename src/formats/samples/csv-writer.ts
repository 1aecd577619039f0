import type { SampleStream } from '../../core/sample-stream.ts';

/** A header (`i,q`, `sin` or `cos` unless given), then one line of integers for each sample. */
export function* encodeCsv(
  { output, blocks }: Pick<SampleStream, 'output' | 'blocks'>,
  header: string = output === 'iq' ? 'i,q' : output,
): Generator<string> {
  yield `${header}\n`;
  for (const [first, second] of blocks) {
    let lines = '';
    for (let n = 0; n < first.length; n++) lines += second ? `${first[n]},${second[n]}\n` : `${first[n]}\n`;
    yield lines;
  }
}
