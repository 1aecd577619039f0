import type { Plan } from '../core/job.ts';
import { Nco } from '../core/nco.ts';
import { fillBlocks, type SampleStream } from '../core/sample-stream.ts';
import { buildDatapath } from '../core/waveform-table.ts';

/** Renders a plan in constant memory. */
export function streamPlan({ clock, samples, output, nco: settings, events }: Plan): SampleStream {
  const nco = new Nco(buildDatapath(settings));
  const pending = events[Symbol.iterator]();
  let next = pending.next();
  const blocks = fillBlocks(output, samples, (cos, sin, start, length) => {
    for (let from = 0; from < length; ) {
      for (; !next.done && next.value.at <= start + from; next = pending.next()) nco.write(next.value);
      const to = next.done ? length : Math.min(length, next.value.at - start);
      nco.render(cos, sin, from, to);
      from = to;
    }
  });
  return { clock, samples, output, amplitudeBits: settings.amplitudeBits, blocks };
}
