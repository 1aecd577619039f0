import { EventList, playBlock } from '../../core/event-loop.ts';
import { fillBlocks } from '../../core/sample-stream.ts';
import { Converter, converterWords, MIDSCALE } from './converter.ts';
import { ChipRegisters, type ChipWrite } from './registers.ts';

/** Blocks of the DAC's codes less MIDSCALE, for writes in order of time. A `stride` of n keeps every nth code. */
export function dacBlocks(writes: ChipWrite[], samples: number, stride = 1): Iterable<Int32Array[]> {
  const [registers, converter] = [new ChipRegisters(), new Converter()];
  const timeline = new EventList(writes, ({ at }) => Math.ceil(at / stride));
  return fillBlocks('sin', samples, (_, out, blockStart, length) =>
    playBlock(timeline, blockStart, length, {
      apply({ word }) {
        registers.write(word);
        converter.set(...converterWords(registers, stride));
      },
      render: (from, to) => converter.render(out as Float64Array, from, to),
    }),
  );
}

/** The same as codes from 0 to 1023. */
export function* codeBlocks(writes: ChipWrite[], samples: number): Generator<Int32Array[]> {
  for (const [block] of dacBlocks(writes, samples)) yield [block.map((value) => value + MIDSCALE)];
}
