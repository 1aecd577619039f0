import { fillBlocks } from '../../core/sample-stream.ts';
import { Converter, converterWords, MIDSCALE } from './converter.ts';
import { ChipRegisters, type ChipWrite } from './registers.ts';

/** Blocks of the DAC's codes less MIDSCALE, for writes in order of time. A `stride` of n keeps every nth code. */
export function dacBlocks(writes: ChipWrite[], samples: number, stride = 1): Iterable<Int32Array[]> {
  const [registers, converter] = [new ChipRegisters(), new Converter()];
  let next = 0;
  const due = (): number => Math.ceil((writes[next]?.at ?? Number.POSITIVE_INFINITY) / stride);
  return fillBlocks('sin', samples, (_, out, start, length) => {
    for (let from = 0; from < length; ) {
      while (due() <= start + from) {
        registers.write(writes[next++].word);
        converter.set(...converterWords(registers, stride));
      }
      const to = Math.min(length, due() - start);
      converter.render(out as Float64Array, from, to);
      from = to;
    }
  });
}

/** The same as codes from 0 to 1023. */
export function* codeBlocks(writes: ChipWrite[], samples: number): Generator<Int32Array[]> {
  for (const [block] of dacBlocks(writes, samples)) yield [block.map((value) => value + MIDSCALE)];
}
