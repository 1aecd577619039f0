import { DEFAULT_BEAT_MICROSECONDS, META, Meta, type Song, Status } from './messages.ts';

/** Finer divisions are legal, but not every sequencer reads them. */
const TICKS_PER_BEAT = 960;
const TICKS_PER_SECOND = (TICKS_PER_BEAT * 1e6) / DEFAULT_BEAT_MICROSECONDS;

function bigEndian(value: number, length: number): number[] {
  return Array.from({ length }, (_, k) => (value >>> (8 * (length - 1 - k))) & 255);
}

function variableLength(value: number): number[] {
  const bytes = [value & 127];
  for (let rest = value >> 7; rest > 0; rest >>= 7) bytes.unshift(128 | (rest & 127));
  return bytes;
}

function chunk(tag: string, body: number[]): number[] {
  return [...new TextEncoder().encode(tag), ...bigEndian(body.length, 4)].concat(body);
}

/** A system message carries its length, and any but SysEx goes inside an escape. */
function eventOf(bytes: number[]): number[] {
  if (bytes[0] < Status.sysex) return bytes;
  const [opening, body] =
    bytes[0] === Status.sysex ? [Status.sysex, bytes.slice(1)] : [Status.endOfSysex, bytes];
  return [opening, ...variableLength(body.length), ...body];
}

function track(events: { seconds: number; bytes: number[] }[], end: number): number[] {
  let last = 0;
  const body = [...events, { seconds: end, bytes: [META, Meta.endOfTrack, 0] }].flatMap(
    ({ seconds, bytes }) => {
      const delta = Math.max(0, Math.round(seconds * TICKS_PER_SECOND) - last);
      last += delta;
      return [...variableLength(delta), ...bytes];
    },
  );
  return chunk('MTrk', body);
}

/** A Standard MIDI File of format 1: a tempo track, then a track for each port. A tick is 1/1920 s. */
export function encodeMidiFile({ messages, seconds }: Song): Uint8Array<ArrayBuffer> {
  const ports = [...new Set(messages.map(({ port = 0 }) => port))].sort((a, b) => a - b);
  const tracks = [
    [{ seconds: 0, bytes: [META, Meta.tempo, 3, ...bigEndian(DEFAULT_BEAT_MICROSECONDS, 3)] }],
    ...ports.map((number) => [
      { seconds: 0, bytes: [META, Meta.port, 1, number] },
      ...messages
        .filter(({ port = 0 }) => port === number)
        .map((message) => ({ ...message, bytes: eventOf(message.bytes) })),
    ]),
  ];
  const header = chunk(
    'MThd',
    [1, tracks.length, TICKS_PER_BEAT].flatMap((value) => bigEndian(value, 2)),
  );
  return Uint8Array.from(header.concat(...tracks.map((events) => track(events, seconds))));
}
