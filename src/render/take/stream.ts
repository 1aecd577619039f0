import { Datapath } from '../../core/datapath.ts';
import { EVENT_SIZE } from '../../core/event-queue.ts';
import type { SampleStream } from '../../core/sample-stream.ts';
import { TableCache } from '../../core/table-cache.ts';
import { MAX_TRACED_SAMPLES } from '../../core/word-trace.ts';
import { MixerEvent } from '../mixer/events.ts';
import { SourceMixer } from '../mixer/source-mixer.ts';
import { type Setup, type Take, takeFormat, toIntegers } from './take.ts';

/** The take's samples as the sound card had them. Both arrays are reused. */
function* floatBlocks({ clock, samples, setups, events }: Take): Generator<Float32Array[]> {
  const tables = new TableCache();
  const datapathOf = ({ nco }: Setup): Datapath => new Datapath(nco, tables.get(nco));
  const mixer = new SourceMixer(datapathOf(setups[0]), setups[0].output, clock);
  const [left, right] = [0, 1].map(() => new Float32Array(MAX_TRACED_SAMPLES));
  const apply = (event: Float64Array): void => {
    const setup = event[1] === MixerEvent.setup && setups[event[2]];
    if (setup) mixer.setUp(datapathOf(setup), setup.output, setup.state);
    else mixer.apply(event);
  };
  try {
    mixer.restore(setups[0].state);
    for (let start = 0, next = 0; start < samples; start += left.length) {
      const length = Math.min(left.length, samples - start);
      for (let from = 0; from < length; ) {
        for (; events[next] <= start + from; next += EVENT_SIZE)
          apply(events.subarray(next, next + EVENT_SIZE));
        const to = next < events.length ? Math.min(length, events[next] - start) : length;
        mixer.render(left, right, from, to);
        from = to;
      }
      yield [left.subarray(0, length), right.subarray(0, length)];
    }
  } finally {
    mixer.dispose();
  }
}

/** A take as integers, in constant memory. `played` stands in for the replay: the blocks that were tapped. */
export function streamTake(take: Take, played: Iterable<Float32Array[]> = floatBlocks(take)): SampleStream {
  const { amplitudeBits, output } = takeFormat(take);
  function* blocks(): Generator<Int32Array[]> {
    for (const block of played) {
      yield block.slice(0, output === 'iq' ? 2 : 1).map((channel) => toIntegers(channel, amplitudeBits));
    }
  }
  return { clock: take.clock, samples: take.samples, output, amplitudeBits, blocks: blocks() };
}
