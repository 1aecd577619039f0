import midiFile, { type MidiData, type MidiEvent } from 'midi-file';
import { InputError, messageOf } from '../core/errors.ts';
import { type Song, Status } from '../core/midi.ts';

export const MAX_MIDI_BYTES = 8 * 2 ** 20;
const MAX_HOURS = 6;
const DRUM_CHANNEL = 9;
const DEFAULT_BEAT_MICROSECONDS = 500_000;

/** midi-file trusts every length: one that overflows would send it backwards for ever. */
class CheckedBytes extends Uint8Array {
  override slice(start = 0, end = this.length): Uint8Array<ArrayBuffer> {
    if (end < start || end > this.length) throw new InputError('an event is longer than its track');
    return super.slice(start, end);
  }
}

/** The header and the tracks alone: midi-file refuses the other chunks that the standard allows. */
function withoutForeignChunks(file: Uint8Array): Uint8Array {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const tagAt = (offset: number): string => String.fromCharCode(...file.subarray(offset, offset + 4));
  if (tagAt(0) !== 'MThd' || file.length < 14)
    throw new InputError('it is not a MIDI file: it does not begin with an "MThd" header');
  const kept = new Uint8Array(file.length);
  let [length, tracks] = [0, 0];
  for (let offset = 0, end = 0; offset + 8 <= file.length; offset = end) {
    end = offset + 8 + view.getUint32(offset + 4);
    if (offset > 0 && tagAt(offset) !== 'MTrk') continue;
    if (end > file.length) throw new InputError('the MIDI file is cut short');
    kept.set(file.subarray(offset, end), length);
    length += end - offset;
    if (offset > 0) tracks++;
  }
  if (tracks === 0) throw new InputError('the MIDI file has no tracks');
  new DataView(kept.buffer).setUint16(10, tracks);
  return new CheckedBytes(kept.subarray(0, length));
}

function parse(file: Uint8Array): MidiData {
  const bytes = withoutForeignChunks(file);
  try {
    return midiFile.parseMidi(bytes);
  } catch (error) {
    throw new InputError(`the MIDI file is damaged: ${messageOf(error).replace(/\p{Cc}/gu, ' ')}`);
  }
}

function bytesOf(event: MidiEvent): number[] | undefined {
  if (event.type === 'noteOn' || event.type === 'noteOff')
    return [Status[event.type] + event.channel, event.noteNumber, event.velocity];
  if (event.type === 'controller') return [Status.control + event.channel, event.controllerType, event.value];
  if (event.type === 'pitchBend')
    return [Status.bend + event.channel, (event.value + 8192) & 127, (event.value + 8192) >> 7];
  return undefined;
}

/** A Standard MIDI File of format 0 or 1. Channel 10 holds drums, which a DDS would play as stray notes. */
export function parseMidiFile(file: Uint8Array, drums = false): Song {
  const { header, tracks } = parse(file);
  if (header.format > 1)
    throw new InputError(`MIDI format ${header.format} cannot be played: save it as format 0 or 1`);
  const { ticksPerBeat = 0, framesPerSecond, ticksPerFrame = 0 } = header;
  const frames = framesPerSecond === 29 ? 30_000 / 1001 : framesPerSecond;
  let tickSeconds = frames ? 1 / (frames * ticksPerFrame) : DEFAULT_BEAT_MICROSECONDS / 1e6 / ticksPerBeat;
  if (!Number.isFinite(tickSeconds)) throw new InputError('the MIDI header gives a time division of 0');

  const timed = tracks.flatMap((track) => {
    let tick = 0;
    return track.map((event) => {
      if (!(event.deltaTime >= 0))
        throw new InputError('the MIDI file is damaged: an event has no valid time');
      tick += event.deltaTime;
      return { tick, event };
    });
  });
  const song: Song = { messages: [], seconds: 0, warnings: [] };
  let lastTick = 0;
  for (const { tick, event } of timed.sort((a, b) => a.tick - b.tick)) {
    song.seconds += (tick - lastTick) * tickSeconds;
    lastTick = tick;
    if (event.type === 'setTempo' && !frames) tickSeconds = event.microsecondsPerBeat / 1e6 / ticksPerBeat;
    const bytes = bytesOf(event);
    if (bytes && (drums || (bytes[0] & 15) !== DRUM_CHANNEL))
      song.messages.push({ seconds: song.seconds, bytes });
  }
  if (!(song.seconds <= MAX_HOURS * 3600))
    throw new InputError(`the song is longer than the limit of ${MAX_HOURS} hours`);
  if (!song.messages.some(({ bytes }) => (bytes[0] & 0xf0) === Status.noteOn)) {
    throw new InputError(
      `the song has no notes${drums ? '' : ' outside the drum channel, which is left out unless asked for'}`,
    );
  }
  return song;
}
