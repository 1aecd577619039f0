// The midi-file package gives up on, or misreads, meta events of unusual length and tracks of the wrong length.

import { META, Meta } from './file-format.ts';
import { isReset, messageLength, Status } from './messages.ts';

export interface TrackEvent {
  tick: number;
  /** A MIDI message. */
  bytes?: number[];
  beatMicroseconds?: number;
  /** The port of the events that follow: its number, or its device's name. */
  port?: number | string;
}

export interface Track {
  events: TrackEvent[];
  /** Bytes that were read. */
  length: number;
  /** Whether its end-of-track event was reached. */
  ended: boolean;
  /** What is wrong with it, worded to follow "Track 2". */
  problems: Set<string>;
}

/** Data bytes after the system messages that have any. */
const SYSTEM_DATA: Record<number, number> = { 241: 1, 242: 2, 243: 1 };
const CUT_SHORT = 'is cut short in the middle of an event';
const DAMAGED = 'is damaged, and what follows the damage is left out';

class Unreadable extends Error {}

class TrackReader {
  readonly track: Track = { events: [], length: 0, ended: false, problems: new Set() };
  private offset = 0;
  /** The standard has meta events and SysEx cancel the running status, but files rely on its lasting. */
  private running = 0;
  /** The first parts of a SysEx message that comes in several. */
  private sysex: number[] | undefined;

  constructor(private readonly body: Uint8Array) {}

  read(): Track {
    const { track } = this;
    try {
      for (let tick = 0; !track.ended && this.offset < this.body.length; track.length = this.offset) {
        tick += this.number();
        track.events.push(this.event(tick));
      }
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      track.problems.add(error.message);
    }
    return track;
  }

  private byte(): number {
    if (this.offset === this.body.length) throw new Unreadable(CUT_SHORT);
    return this.body[this.offset++];
  }

  /** A variable-length quantity, of at most four bytes. */
  private number(): number {
    for (let count = 0, value = 0; count < 4; count++) {
      const byte = this.byte();
      value = (value << 7) | (byte & 127);
      if (byte < 128) return value;
    }
    throw new Unreadable(DAMAGED);
  }

  private take(length: number): Uint8Array {
    if (this.offset + length > this.body.length) throw new Unreadable(CUT_SHORT);
    this.offset += length;
    return this.body.subarray(this.offset - length, this.offset);
  }

  private event(tick: number): TrackEvent {
    const status = this.byte();
    if (status === META) return this.meta(tick);
    if (status === Status.sysex || status === Status.endOfSysex) return this.systemExclusive(tick, status);
    if (status > Status.sysex) {
      this.take(SYSTEM_DATA[status] ?? 0);
      return this.leaveOut(tick, 'has system messages that do not belong in a file');
    }
    if (status >= 128) this.running = status;
    else if (this.running > 0) this.offset--;
    else throw new Unreadable(DAMAGED);
    const data = (): number => {
      const byte = this.byte();
      if (byte > 127) this.track.problems.add('has values above 127, which are taken as 127');
      return Math.min(127, byte);
    };
    const bytes = messageLength(this.running) === 2 ? [this.running, data()] : [this.running, data(), data()];
    return { tick, bytes };
  }

  private meta(tick: number): TrackEvent {
    const type = this.byte();
    if (type === Meta.endOfTrack) {
      this.track.ended = true;
      this.offset = Math.min(this.body.length, this.offset + 1 + (this.body[this.offset] ?? 0));
      return { tick };
    }
    const data = this.take(this.number());
    if (type === Meta.port && data.length > 0) return { tick, port: data[0] };
    if (type === Meta.deviceName) return { tick, port: new TextDecoder().decode(data) };
    if (type !== Meta.tempo) return { tick };
    const beatMicroseconds = data.length < 3 ? 0 : (data[0] << 16) | (data[1] << 8) | data[2];
    return beatMicroseconds > 0
      ? { tick, beatMicroseconds }
      : this.leaveOut(tick, 'has tempos without a value');
  }

  /** F0 opens a SysEx message. F7 goes on with an open one, and otherwise wraps any bytes at all. */
  private systemExclusive(tick: number, status: number): TrackEvent {
    const data = this.take(this.number());
    const opening = status === Status.sysex ? [status] : (this.sysex ?? []);
    // No reset is longer than this.
    const bytes = [...opening, ...data.subarray(0, 16)].slice(0, 16);
    const reset = isReset(bytes);
    this.sysex = !reset && bytes[0] === Status.sysex && data.at(-1) !== Status.endOfSysex ? bytes : undefined;
    if (reset) return { tick, bytes };
    return this.sysex ? { tick } : this.leaveOut(tick, 'has SysEx messages other than resets');
  }

  private leaveOut(tick: number, what: string): TrackEvent {
    this.track.problems.add(`${what}, which are left out`);
    return { tick };
  }
}

/** Reads events up to the end-of-track event, the end of `body`, or damage. */
export function readTrack(body: Uint8Array): Track {
  return new TrackReader(body).read();
}
