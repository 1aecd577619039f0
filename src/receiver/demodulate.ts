import { InputError, quote } from '../base/errors.ts';
import type { Hertz } from '../core/words.ts';
import type { Capture } from '../formats/captures/capture.ts';
import { type Modem, type ModemOptions, resolveModem } from '../modulation/modem.ts';
import type { Ending, Listener, Tuning } from './listener.ts';
import { Receiver } from './receiver.ts';

const BLOCK = 65_536;

/** One packet, or one unbroken run of characters. */
export interface Message {
  text: string;
  /** The text as it arrived. With bit errors it may not be valid UTF-8. */
  bytes: Uint8Array;
  /** Its first sample. */
  at: number;
  /** Whether a packet's CRC held or it ended early. The named modes have no CRC, and are `unchecked`. */
  status: Ending;
  /** Whether a message with no CRC is probably noise, or another kind of signal. */
  doubtful: boolean;
  found: Tuning;
}

export type Recording = Pick<Capture, 'channels' | 'length' | 'read'>;

/** A listener that hands on each message once it has ended. */
export function messageListener(onMessage: (message: Message) => void): Listener {
  let head: Pick<Message, 'at' | 'found'>;
  let received: number[] = [];
  return {
    onLock(start, found) {
      head = { at: Math.max(0, Math.round(start)), found };
    },
    onBytes: (bytes) => received.push(...bytes),
    onEnd(status, doubtful) {
      const bytes = Uint8Array.from(received);
      const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
      received = [];
      onMessage({ text, bytes, at: head.at, status, doubtful, found: head.found });
    },
  };
}

/** A recording's channels, block by block. A block is valid until the next. */
export function* blocksOf({ channels, length, read }: Recording): Generator<Float64Array[]> {
  for (let start = 0; start < length; start += BLOCK)
    yield read(start, Math.min(BLOCK, length - start), channels);
}

/** Every message in a recording, from whichever channel holds it, and the strongest tones in case there is none. */
export function receiveAll(
  modem: Modem,
  recording: Recording,
  onSymbol?: Listener['onSymbol'],
): { messages: Message[]; tones: Hertz[] } {
  const messages: Message[] = [];
  const receiver = new Receiver(modem, { ...messageListener((message) => messages.push(message)), onSymbol });
  for (const block of blocksOf(recording)) receiver.add(...block);
  receiver.finish();
  return { messages, tones: receiver.strongestTones() };
}

function isChannel(samples: unknown): samples is ArrayLike<number> {
  const { length, 0: first = 0 } = Object(samples);
  return typeof length === 'number' && typeof first === 'number';
}

/**
 * The messages in one channel of samples or a list of channels, of any level; none if there is no signal.
 * What the options leave out is found, and each message says what that was.
 *
 * @example
 * const [{ text, found }] = demodulate(samples, { mode: 'rtty', clock: 48000 });
 */
export function demodulate(
  samples: ArrayLike<number> | ArrayLike<number>[],
  { clock, ...options }: ModemOptions & { clock: Hertz },
): Message[] {
  const channels = isChannel(samples) ? [samples] : samples;
  if (
    !Array.isArray(channels) ||
    !channels.every((each) => isChannel(each) && each.length === channels[0].length)
  ) {
    throw new InputError(
      `samples must be one channel of numbers, or a list of equally long channels, not ${quote(samples)}`,
    );
  }
  const read: Recording['read'] = (start, count) =>
    channels.map((channel) => new Float64Array(count).map((_, n) => channel[start + n]));
  const recording = { channels: channels.length, length: channels[0].length, read };
  return receiveAll(resolveModem(options, clock), recording).messages;
}
