import type { Capture } from '../core/capture.ts';
import { InputError, quote } from '../core/errors.ts';
import { formatQuantity } from '../core/quantity.ts';
import type { Hertz } from '../core/words.ts';
import { type Modem, type ModemOptions, resolveModem } from './modem.ts';
import type { Ending, Listener } from './receiver/listener.ts';
import { Receiver } from './receiver/receiver.ts';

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
}

type Recording = Pick<Capture, 'length' | 'read'>;

/** Every message in a recording's first channel. */
export function receiveAll(
  modem: Modem,
  { length, read }: Recording,
  onSymbol?: Listener['onSymbol'],
): Message[] {
  const messages: Message[] = [];
  let at = 0;
  let received: number[] = [];
  const receiver = new Receiver(modem, {
    onSymbol,
    onLock(start) {
      at = Math.max(0, Math.round(start));
    },
    onBytes: (bytes) => received.push(...bytes),
    onEnd(status) {
      const bytes = Uint8Array.from(received);
      messages.push({ text: new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes), bytes, at, status });
      received = [];
    },
  });
  for (let start = 0; start < length; start += BLOCK)
    receiver.add(read(start, Math.min(BLOCK, length - start), 1)[0]);
  receiver.finish();
  return messages;
}

export function noSignal({ name, channels, baud }: Modem): InputError {
  return new InputError(
    `no signal found: nothing in it is ${name} at ${formatQuantity(channels[0], 'Hz')} and ${baud} baud. Check the sender's mode and settings`,
  );
}

const FAULTS: Partial<Record<Ending, string>> = {
  damaged: 'has errors: its CRC does not match.',
  cut: 'breaks off: the signal was lost, or the hop settings differ.',
};

/** What is wrong with a file, and with the messages in it. */
export function receptionWarnings({ warnings }: Capture, messages: Message[], clock: Hertz): string[] {
  const faulty = messages.filter(({ status }) => status in FAULTS);
  return [
    ...warnings,
    ...faulty.map(({ at, status }) => `The message at ${(at / clock).toFixed(2)} s ${FAULTS[status]}`),
  ];
}

/**
 * The messages in some samples, of any level; none if there is no signal.
 *
 * @example
 * const [{ text }] = demodulate(samples, { mode: 'qpsk', clock: 48000 });
 */
export function demodulate(
  samples: ArrayLike<number>,
  { clock, ...options }: ModemOptions & { clock: Hertz },
): Message[] {
  if (typeof samples?.length !== 'number' || typeof (samples[0] ?? 0) !== 'number') {
    throw new InputError(`samples must be one channel of numbers, not ${quote(samples)}`);
  }
  const read: Recording['read'] = (start, count) => [
    new Float64Array(count).map((_, n) => samples[start + n]),
  ];
  return receiveAll(resolveModem(options, clock), { length: samples.length, read });
}
