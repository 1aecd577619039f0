import type { SampleBlock } from '../../audio/protocol.ts';
import type { Hertz } from '../../core/words.ts';
import { CHANNEL_DELAY, Channel } from '../../modulation/channel.ts';
import type { Modem } from '../../modulation/modem.ts';
import type { Ending, SymbolReading } from '../../modulation/receiver/listener.ts';
import { Receiver } from '../../modulation/receiver/receiver.ts';

export type ReceiverCommand = { modem: Modem } | { noise: number; offset: Hertz } | SampleBlock;

/** Times are the context's sample numbers. */
export type ReceiverNews = { lockedAt: number } | { bytes: number[] } | { ending: Ending } | SymbolReading;

const news: ReceiverNews[] = [];
const impairments = { noise: 0, offset: 0 };
let modem: Modem;
let path: { channel: Channel; receiver: Receiver; next: number } | undefined;

function openPath(start: number): NonNullable<typeof path> {
  const origin = start - CHANNEL_DELAY;
  const receiver = new Receiver(modem, {
    onLock: (at) => news.push({ lockedAt: origin + at }),
    onBytes: (bytes) => news.push({ bytes }),
    onEnd: (ending) => news.push({ ending }),
    onSymbol: (reading) => news.push({ ...reading, at: origin + reading.at }),
  });
  return { channel: new Channel(modem.clock), receiver, next: start };
}

function hear({ start, channels: [samples] }: SampleBlock): void {
  if (path?.next !== start) {
    path?.receiver.finish();
    path = openPath(start);
  }
  path.receiver.add(Object.assign(path.channel, impairments).pass(samples));
  path.next += samples.length;
  if (news.length > 0) postMessage(news.splice(0));
}

addEventListener('message', ({ data }: MessageEvent<ReceiverCommand>) => {
  if ('channels' in data) hear(data);
  else if ('noise' in data) Object.assign(impairments, data);
  else {
    modem = data.modem;
    path = undefined;
  }
});
