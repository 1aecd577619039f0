import { InputError, quote } from '../../base/errors.ts';
import { readTrack, type TrackEvent } from './track.ts';

export interface MidiChunks {
  format: number;
  /** The header's 16-bit time division. */
  division: number;
  tracks: TrackEvent[][];
  warnings: string[];
}

const HEADER_BYTES = 14;
/** Where the header gives the format, the number of tracks and the division. */
const HEADER_WORDS = [8, 10, 12];
/** A chunk's tag and length. */
const PREFIX_BYTES = 8;
const MAX_CHUNKS = 2 ** 16;
/** Old Macintosh files, for one, have a header of their own in front. */
const MOST_LEADING_BYTES = 1024;
/** No length is as much as 2^24, so a true tag is followed by a zero. */
const [HEADER, TRACK] = ['MThd\0', 'MTrk\0'];

/** A file's bytes, and the same as one character each, to search in. */
class Chunks {
  readonly text: string;
  readonly view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.text = new TextDecoder('latin1').decode(bytes);
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Where the chunk at `offset` says that it ends. */
  claimedEnd(offset: number): number {
    return offset + PREFIX_BYTES + this.view.getUint32(offset + 4);
  }

  isTrack(offset: number): boolean {
    return this.text.startsWith('MTrk', offset) && offset + PREFIX_BYTES <= this.bytes.length;
  }

  /** Whether a chunk of any kind starts here, and ends within the file. */
  isChunk(offset: number): boolean {
    const { length } = this.bytes;
    const named = /^[A-Za-z][ -~]{3}$/.test(this.text.slice(offset, offset + 4));
    return named && offset + PREFIX_BYTES <= length && this.claimedEnd(offset) <= length;
  }

  isBoundary(offset: number): boolean {
    return offset === this.bytes.length || this.isTrack(offset) || this.isChunk(offset);
  }

  /** The start of the next track, or else the end of the file. */
  nextTrack(from: number): number {
    const found = this.text.indexOf(TRACK, from);
    return found < 0 ? this.bytes.length : found;
  }
}

/** The Standard MIDI File itself, out of an RMID wrapper or from behind another header. */
function unwrap(file: Uint8Array, warnings: string[]): Chunks {
  const whole = new Chunks(file);
  const { text } = whole;
  const start = text.indexOf(HEADER);
  const wrapped = text.startsWith('RIFF') && text.startsWith('RMID', 8);
  if (start < 0 || start + HEADER_BYTES > file.length || (!wrapped && start > MOST_LEADING_BYTES))
    throw new InputError('it is not a MIDI file: it does not begin with an "MThd" header');
  if (start === 0) return whole;
  if (!wrapped) warnings.push(`The ${start} bytes before the MIDI header are left out.`);
  const size = wrapped ? new DataView(file.buffer, file.byteOffset).getUint32(start - 4, true) : 0;
  const rest = text.slice(start + size);
  const bounded = size >= HEADER_BYTES && /^\0?[A-Za-z][ -~]{3}/.test(rest) && !rest.includes(TRACK);
  if (bounded && rest.includes('DLS ')) warnings.push("The file's own instruments (DLS) are left out.");
  return new Chunks(file.subarray(start, bounded ? start + size : file.length));
}

/** Reads the track at `offset`, trusting its events over its length. Returns where to go on from. */
function addTrack(chunks: Chunks, offset: number, { tracks, warnings }: MidiChunks): number {
  const { bytes } = chunks;
  const [start, claimed] = [offset + PREFIX_BYTES, chunks.claimedEnd(offset)];
  let limit = chunks.isBoundary(claimed) ? claimed : chunks.nextTrack(start);
  let track = readTrack(bytes.subarray(start, limit));
  // With no end-of-track event to go by, it stops at the first sign of an end.
  const soonest = Math.min(claimed, chunks.nextTrack(start));
  if (!track.ended && soonest < limit) {
    limit = soonest;
    track = readTrack(bytes.subarray(start, limit));
  }
  const stop = track.ended ? start + track.length : limit;
  const next = chunks.nextTrack(stop);
  const hasTail = stop < claimed && claimed <= next;
  const problems = [...track.problems];
  if (hasTail) {
    if (bytes.subarray(stop, claimed).some((byte) => byte > 0))
      problems.push(`has ${claimed - stop} bytes after its end, which are left out`);
  } else if (stop !== claimed) {
    const lost = !track.ended && stop === bytes.length;
    const state = lost ? 'is cut short' : 'has a wrong length';
    problems.push(`${state}: it claims ${claimed - start} bytes and holds ${stop - start}`);
  }
  tracks.push(track.events);
  for (const problem of problems) warnings.push(`Track ${tracks.length} ${problem}.`);
  return hasTail ? claimed : stop;
}

/** The header and the events of every track that can be found. */
export function readChunks(file: Uint8Array): MidiChunks {
  const warnings: string[] = [];
  const chunks = unwrap(file, warnings);
  const [format, promised, division] = HEADER_WORDS.map((at) => chunks.view.getUint16(at));
  const found: MidiChunks = { format, division, tracks: [], warnings };
  const { length } = chunks.bytes;
  const headerEnd = chunks.claimedEnd(0);
  let offset = headerEnd > HEADER_BYTES && headerEnd <= chunks.nextTrack(0) ? headerEnd : HEADER_BYTES;
  for (let count = 0; offset < length; count++) {
    if (count === MAX_CHUNKS) throw new InputError(`the MIDI file has more than ${MAX_CHUNKS} chunks`);
    const start = offset;
    if (chunks.isTrack(start)) offset = addTrack(chunks, start, found);
    else if (chunks.text.startsWith(HEADER, start)) {
      warnings.push('A second MIDI file follows the first, and is left out.');
      break;
    } else {
      const foreign = chunks.isChunk(start);
      offset = Math.min(chunks.nextTrack(start + 1), foreign ? chunks.claimedEnd(start) : length);
      const tag = quote(chunks.text.slice(start, start + 4));
      const what = foreign ? `The ${tag} chunk is` : `Stray data (${offset - start} of ${length} bytes) is`;
      warnings.push(`${what} no part of a track, and is left out.`);
    }
  }
  if (found.tracks.length === 0)
    throw new InputError('the MIDI file has no tracks: it is cut short or damaged');
  if (found.tracks.length < promised)
    warnings.push(`The header promises ${promised} tracks, and the file holds ${found.tracks.length}.`);
  return found;
}
