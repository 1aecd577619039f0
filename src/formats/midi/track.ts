// The midi-file package gives up on, or misreads, meta events of unusual length and tracks of the wrong length.

import { isReset, META, Meta, messageLength, Status } from './messages.ts';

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
/** No reset is longer than this. */
const SYSEX_KEPT = 16;
const CUT_SHORT = 'is cut short in the middle of an event';
const DAMAGED = 'is damaged, and what follows the damage is left out';

class Unreadable extends Error {}

/** Reads events up to the end-of-track event, the end of `body`, or damage. */
export function readTrack(body: Uint8Array): Track {
  const track: Track = { events: [], length: 0, ended: false, problems: new Set() };
  let offset = 0;
  /** The standard has meta events and SysEx cancel the running status, but files rely on its lasting. */
  let running = 0;
  /** The first parts of a SysEx message that comes in several. */
  let sysex: number[] | undefined;

  function nextByte(): number {
    if (offset === body.length) throw new Unreadable(CUT_SHORT);
    return body[offset++];
  }

  /** A variable-length quantity, of at most four bytes. */
  function nextNumber(): number {
    for (let count = 0, value = 0; count < 4; count++) {
      const byte = nextByte();
      value = (value << 7) | (byte & 127);
      if (byte < 128) return value;
    }
    throw new Unreadable(DAMAGED);
  }

  function nextBytes(length: number): Uint8Array {
    if (offset + length > body.length) throw new Unreadable(CUT_SHORT);
    offset += length;
    return body.subarray(offset - length, offset);
  }

  function event(tick: number): TrackEvent {
    const status = nextByte();
    if (status === META) return meta(tick);
    if (status === Status.sysex || status === Status.endOfSysex) return systemExclusive(tick, status);
    if (status > Status.sysex) {
      nextBytes(SYSTEM_DATA[status] ?? 0);
      return leaveOut(tick, 'has system messages that do not belong in a file');
    }
    if (status >= 128) running = status;
    else if (running > 0) offset--;
    else throw new Unreadable(DAMAGED);
    const data = (): number => {
      const byte = nextByte();
      if (byte > 127) track.problems.add('has values above 127, which are taken as 127');
      return Math.min(127, byte);
    };
    const bytes = messageLength(running) === 2 ? [running, data()] : [running, data(), data()];
    return { tick, bytes };
  }

  function meta(tick: number): TrackEvent {
    const type = nextByte();
    if (type === Meta.endOfTrack) {
      track.ended = true;
      offset = Math.min(body.length, offset + 1 + (body[offset] ?? 0));
      return { tick };
    }
    const data = nextBytes(nextNumber());
    if (type === Meta.port && data.length > 0) return { tick, port: data[0] };
    if (type === Meta.deviceName) return { tick, port: new TextDecoder().decode(data) };
    if (type !== Meta.tempo) return { tick };
    const beatMicroseconds = data.length < 3 ? 0 : (data[0] << 16) | (data[1] << 8) | data[2];
    return beatMicroseconds > 0 ? { tick, beatMicroseconds } : leaveOut(tick, 'has tempos without a value');
  }

  /** F0 opens a SysEx message. F7 goes on with an open one, and otherwise wraps any bytes at all. */
  function systemExclusive(tick: number, status: number): TrackEvent {
    const data = nextBytes(nextNumber());
    const opening = status === Status.sysex ? [status] : (sysex ?? []);
    const bytes = [...opening, ...data.subarray(0, SYSEX_KEPT)].slice(0, SYSEX_KEPT);
    const reset = isReset(bytes);
    sysex = !reset && bytes[0] === Status.sysex && data.at(-1) !== Status.endOfSysex ? bytes : undefined;
    if (reset) return { tick, bytes };
    return sysex ? { tick } : leaveOut(tick, 'has SysEx messages other than resets');
  }

  function leaveOut(tick: number, what: string): TrackEvent {
    track.problems.add(`${what}, which are left out`);
    return { tick };
  }

  try {
    for (let tick = 0; !track.ended && offset < body.length; track.length = offset) {
      tick += nextNumber();
      track.events.push(event(tick));
    }
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    track.problems.add(error.message);
  }
  return track;
}
