import type { SampleBlock } from '../../audio/protocol.ts';
import { Channel } from '../../modulation/channel.ts';
import type { Modem } from '../../modulation/modem.ts';
import { Receiver } from '../../receiver/receiver.ts';
import { noSignal } from '../../receiver/report.ts';
import { eventListener, type ReceiverEvent } from './receiver-events.ts';

/** How long a signal may go unread before that is reported. A packet or `room` in the loop is found soonest. */
const TIMEOUT = { seconds: { prompt: 1, slow: 5 }, symbols: 100 };
/** So much of an unread signal is kept, to name its strongest tones. */
const TONE_SECONDS = 1;

export interface InputBlock extends SampleBlock {
  /** What the loop's channel does to it. The microphone has none. */
  impairments?: Pick<Channel, 'noise' | 'offset' | 'room'>;
  /** Whether it ought to hold a message. */
  expected: boolean;
}

/** Reads one unbroken stream, from the loop or the microphone. */
export class LiveReceiver {
  /** The sample that must come next. */
  next: number;
  private locked = false;
  private readonly channel: Channel;
  private readonly receiver: Receiver;
  /** Since a message was first expected in vain: the sample, and the first of what was heard. */
  private unread: { since: number; blocks: ArrayLike<number>[][] } | undefined;

  constructor(
    private readonly modem: Modem,
    { start, channels, impairments }: InputBlock,
    private readonly emit: (event: ReceiverEvent) => void,
  ) {
    this.channel = new Channel(modem.clock);
    const origin = start - (impairments ? this.channel.delay : 0);
    const follow = (event: ReceiverEvent): void => {
      if ('found' in event) [this.locked, this.unread] = [true, undefined];
      if ('ending' in event) this.locked = false;
      emit('eye' in event ? { ...event, at: origin + event.at } : event);
    };
    this.next = start;
    this.receiver = new Receiver(modem, eventListener(modem, channels.length, follow));
  }

  add({ start, channels, impairments, expected }: InputBlock): void {
    const { clock, period, framing } = this.modem;
    const input = impairments ? [Object.assign(this.channel, impairments).pass(channels[0])] : channels;
    this.next += channels[0].length;
    if (expected && !this.locked) this.unread ??= { since: start, blocks: [] };
    this.receiver.add(...input);
    if (!this.unread) return;
    const waited = start - this.unread.since;
    if (waited < TONE_SECONDS * clock) this.unread.blocks.push(input);
    const prompt = impairments && (framing === 'packet' || framing === 'room');
    if (waited > TIMEOUT.seconds[prompt ? 'prompt' : 'slow'] * clock + TIMEOUT.symbols * period) {
      this.emit({ missed: this.describe(this.unread.blocks) });
      this.unread = undefined;
    }
  }

  finish(): void {
    this.receiver.finish();
  }

  /** A receiver's strongest tones are those of its whole life, so a new one hears just these blocks. */
  private describe(blocks: ArrayLike<number>[][]): string {
    const meter = new Receiver(this.modem, { onLock() {}, onBytes() {}, onEnd() {} });
    for (const block of blocks) meter.add(...block);
    return noSignal(this.modem, meter.strongestTones()).message;
  }
}
