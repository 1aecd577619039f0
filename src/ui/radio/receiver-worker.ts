import type { Modem } from '../../modulation/modem.ts';
import { type HeardBlock, LiveReceiver } from './live-receiver.ts';
import type { News } from './news.ts';

/** A modem starts afresh, and its `tuning` number comes back with all news of it. `pause` ends the stream. */
export type ReceiverCommand = { tuning: number; modem: Modem } | HeardBlock | 'pause';

const news: News[] = [];
let tuned: { tuning: number; modem: Modem };
let receiver: LiveReceiver | undefined;

function finish(): void {
  receiver?.finish();
  receiver = undefined;
}

addEventListener('message', ({ data }: MessageEvent<ReceiverCommand>) => {
  if (data === 'pause') finish();
  else if ('modem' in data) [tuned, receiver] = [data, undefined];
  else {
    if (data.start !== receiver?.next) finish();
    receiver ??= new LiveReceiver(tuned.modem, data, (item) => news.push(item));
    receiver.hear(data);
  }
  if (news.length > 0) postMessage({ tuning: tuned.tuning, news: news.splice(0) });
});
