import type { Datapath } from '../core/datapath.ts';
import { EventList, playBlock } from '../core/event-loop.ts';
import type { Plan } from '../core/job.ts';
import { fillBlocks, type SampleStream } from '../core/sample-stream.ts';
import { buildDatapath } from '../core/waveform-table.ts';
import { Oscillator } from './oscillator.ts';

function* planBlocks({ samples, output, events }: Plan, datapath: Datapath): Generator<Int32Array[]> {
  const oscillator = new Oscillator(datapath);
  try {
    const timeline = new EventList(events, ({ at }) => at);
    yield* fillBlocks(output, samples, (cos, sin, blockStart, length) =>
      playBlock(timeline, blockStart, length, {
        apply: (words) => oscillator.write(words),
        render: (from, to) => oscillator.render(cos, sin, from, to),
      }),
    );
  } finally {
    oscillator.dispose();
  }
}

/** Renders a plan in constant memory. */
export function streamPlan(plan: Plan): SampleStream {
  const { clock, samples, output, nco } = plan;
  const blocks = planBlocks(plan, buildDatapath(nco));
  return { clock, samples, output, amplitudeBits: nco.amplitudeBits, blocks };
}
