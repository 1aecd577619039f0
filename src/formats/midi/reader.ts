import { InputError } from '../../base/errors.ts';
import { readChunks } from './chunks.ts';
import { DEFAULT_BEAT_MICROSECONDS, isReset, type Song } from './messages.ts';
import { countNotes, withMissingNoteOffs, withoutDrums } from './notes.ts';
import type { TrackEvent } from './track.ts';

export const MIDI_ENDINGS = ['.mid', '.midi', '.rmi', '.kar'];
export const MAX_MIDI_BYTES = 8 * 2 ** 20;
const MAX_HOURS = 6;
const MAX_PORTS = 256;
const MOST_WARNINGS = 12;
/** From here on, a division's high byte is a negated frame rate, in which 29 stands for 29.97. */
const [SMPTE_DIVISION, DROP_FRAME] = [0x8000, 29];

interface Placed {
  event: TrackEvent;
  port: number;
  /** Goes before the other tracks' events of its tick. */
  early: boolean;
}

/** Numbers the ports from 0. Device names stand in for port numbers in a file that has none. */
function portNumbering(tracks: TrackEvent[][]): Map<TrackEvent['port'], number> {
  const named = new Set(tracks.flatMap((track) => track.flatMap(({ port }) => port ?? [])));
  const numbers = [...named].filter((port) => typeof port === 'number');
  if (numbers.length > 0) return new Map(numbers.map((port) => [port, port]));
  if (named.size > MAX_PORTS) throw new InputError(`the MIDI file names more than ${MAX_PORTS} devices`);
  return new Map([...named].map((name, port) => [name, port]));
}

function place(track: TrackEvent[], ports: Map<TrackEvent['port'], number>): Placed[] {
  // Some programs write a track's port after its first controllers.
  let port = ports.get(track.find((event) => event.tick === 0 && ports.has(event.port))?.port) ?? 0;
  const placed = track.map((event) => {
    port = ports.get(event.port) ?? port;
    return { event, port, early: false };
  });
  // Tracks have no order within a tick, and a reset must not end the notes that another track starts with it.
  let resetTick = -1;
  for (const each of placed.toReversed()) {
    if (each.event.bytes && isReset(each.event.bytes)) resetTick = each.event.tick;
    each.early = each.event.tick === resetTick;
  }
  return placed;
}

/** Seconds in a tick, for a tempo. A division in SMPTE frames takes no notice of the tempo. */
function tickLength(division: number, beatMicroseconds: number): number {
  if (division < SMPTE_DIVISION) return beatMicroseconds / 1e6 / division;
  const frames = 256 - (division >> 8);
  return 1 / ((frames === DROP_FRAME ? 30_000 / 1001 : frames) * (division & 255));
}

/** Adds tracks that play together to the end of a song. */
function append(song: Song, events: Placed[], division: number): void {
  let tickSeconds = tickLength(division, DEFAULT_BEAT_MICROSECONDS);
  let lastTick = 0;
  events.sort((a, b) => a.event.tick - b.event.tick || Number(b.early) - Number(a.early));
  for (const { event, port } of events) {
    song.seconds += (event.tick - lastTick) * tickSeconds;
    lastTick = event.tick;
    if (event.beatMicroseconds) tickSeconds = tickLength(division, event.beatMicroseconds);
    if (event.bytes) song.messages.push({ seconds: song.seconds, bytes: event.bytes, port });
  }
}

/**
 * A Standard MIDI File, bare or in an RMID wrapper. A damaged one is read as far as it can be, with warnings.
 * Channel 10 holds drums, which a DDS would play as stray notes.
 */
export function parseMidiFile(file: Uint8Array, drums = false): Song {
  const { format, division, tracks, warnings } = readChunks(file);
  if (format > 2) throw new InputError(`MIDI format ${format} cannot be played: save it as format 0 or 1`);
  if (!Number.isFinite(tickLength(division, 1)))
    throw new InputError('the MIDI header gives a time division of 0');
  if (warnings.length > MOST_WARNINGS)
    warnings.push(`There are ${warnings.splice(MOST_WARNINGS - 1).length} more warnings like these.`);

  const song: Song = { messages: [], seconds: 0, warnings };
  const ports = portNumbering(tracks);
  const placed = tracks.map((track) => place(track, ports));
  // The tracks of format 2 are separate pieces.
  for (const events of format === 2 ? placed : [placed.flat()]) append(song, events, division);
  if (!(song.seconds <= MAX_HOURS * 3600))
    throw new InputError(`the song is longer than the limit of ${MAX_HOURS} hours`);

  const kept = drums ? song.messages : withoutDrums(song.messages);
  const [notes, allNotes] = [countNotes(kept), countNotes(song.messages)];
  if (notes === 0) {
    const where = allNotes > 0 ? ' outside the drum channel, which is left out unless asked for' : '';
    throw new InputError([`the song has no notes${where}`, ...warnings.slice(0, 1)].join('. '));
  }
  if (notes < allNotes)
    warnings.push(
      `Channel 10 holds drums, and is left out unless asked for: ${allNotes - notes} of ${allNotes} notes.`,
    );
  song.messages = withMissingNoteOffs(kept);
  const added = song.messages.length - kept.length;
  if (added > 0)
    warnings.push(`Notes without a note-off (${added} of ${notes}) end when their key is struck again.`);
  return song;
}
