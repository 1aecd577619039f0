// What each kind of signal gives the receiver, so that it can be found at any frequency and on any channel.
import type { Hertz } from '../core/words.ts';
import { carrierOf, type Modem } from '../modulation/modem.ts';
import type { Listener, Tuning } from './listener.ts';
import type { Listening, Tape } from './tape.ts';

/** A given carrier may be 50 Hz off, and a measurement of it a little more. */
const MISTUNING: Hertz = 70;
const POOL_SIZE = 12;

/** A finder does not know which channel its tape is. */
export interface ChannelListener extends Omit<Listener, 'onLock'> {
  onLock(at: number, found: Omit<Tuning, 'channel'>): void;
}

export interface Find {
  /** Signal over noise. Of several channels, the clearest is read. */
  clarity: number;
  /** Reads one message, and returns the sample to search on from. Missing while more has to be heard first. */
  read?(): Listening<number>;
}

/** Looks for a signal that began after sample `since`, in the tape up to sample `now`. */
export type Look = (since: number, now: number) => Find | undefined;

export interface Finder {
  /** Symbols from one look to the next. */
  stride: number;
  /** The most symbols that it looks back. */
  memory: number;
  /** The most symbols after a signal's end that it takes to find it. */
  delay: number;
  open(modem: Modem, tape: Tape, listener: ChannelListener): Look;
}

export type Band = [lowest: Hertz, highest: Hertz];

/** Where the carrier may lie. */
export function tuningRange(modem: Modem): Band {
  if (!modem.given.carrier) return [modem.baud, modem.clock / 2];
  const reach = Math.max(MISTUNING, modem.baud / 2);
  return [carrierOf(modem) - reach, carrierOf(modem) + reach];
}

/** Keeps what was made for the last few frequencies, since a signal shows at much the same one in each look. */
export function pool<Item>(tolerance: Hertz, make: (frequency: Hertz) => Item): (frequency: Hertz) => Item {
  let kept: { frequency: Hertz; item: Item }[] = [];
  return (frequency) => {
    const entry = kept.find((each) => Math.abs(each.frequency - frequency) <= tolerance) ?? {
      frequency,
      item: make(frequency),
    };
    kept = [entry, ...kept.filter((each) => each !== entry)].slice(0, POOL_SIZE);
    return entry.item;
  };
}

export function print(listener: ChannelListener, text: string): void {
  if (text !== '') listener.onBytes([...new TextEncoder().encode(text)]);
}
