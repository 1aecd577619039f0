import type { Modem } from '../../modulation/modem.ts';
import { type InputBlock, LiveReceiver } from './live-receiver.ts';
import type { ReceiverEvent } from './receiver-events.ts';

/** A modem starts afresh, and its `tuning` number comes back with its events. `pause` ends the stream. */
export type ReceiverCommand = { tuning: number; modem: Modem } | InputBlock | 'pause';

const events: ReceiverEvent[] = [];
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
    receiver ??= new LiveReceiver(tuned.modem, data, (event) => events.push(event));
    receiver.add(data);
  }
  if (events.length > 0) postMessage({ tuning: tuned.tuning, events: events.splice(0) });
});
