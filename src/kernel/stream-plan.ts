import type { Datapath } from '../core/datapath.ts';
import type { Plan } from '../core/job.ts';
import { fillBlocks, type SampleStream } from '../core/sample-stream.ts';
import { buildDatapath } from '../core/waveform-table.ts';
import { Oscillator } from './oscillator.ts';

function* planBlocks({ samples, output, events }: Plan, datapath: Datapath): Generator<Int32Array[]> {
  const oscillator = new Oscillator(datapath);
  try {
    const pending = events[Symbol.iterator]();
    let next = pending.next();
    yield* fillBlocks(output, samples, (cos, sin, start, length) => {
      for (let from = 0; from < length; ) {
        for (; !next.done && next.value.at <= start + from; next = pending.next())
          oscillator.write(next.value);
        const to = next.done ? length : Math.min(length, next.value.at - start);
        oscillator.render(cos, sin, from, to);
        from = to;
      }
    });
  } finally {
    oscillator.dispose();
  }
}

/** Renders a plan in constant memory. */
export function streamPlan(plan: Plan): SampleStream {
  const { clock, samples, output, nco } = plan;
  return {
    clock,
    samples,
    output,
    amplitudeBits: nco.amplitudeBits,
    blocks: planBlocks(plan, buildDatapath(nco)),
  };
}
