import type { Datapath } from '../core/datapath.ts';
import { EventList, playBlock } from '../core/event-loop.ts';
import type { PackedEvent } from '../core/event-queue.ts';
import { fillBlocks, type SampleStream } from '../core/sample-stream.ts';
import type { Output } from '../core/settings.ts';
import { buildDatapath } from '../core/waveform-table.ts';
import type { Song } from '../formats/midi/messages.ts';
import { MidiRouter } from '../instrument/midi-router.ts';
import { SongCursor } from '../instrument/song-cursor.ts';
import type { Patch } from '../instrument/sounds.ts';
import { HEADROOM_BITS, Synth } from '../instrument/synth.ts';
import { settingEvents } from '../instrument/voice-events.ts';
import type { CompleteVoiceSettings } from '../instrument/voice-settings.ts';

/** Lets the last ramp of the longest release reach silence. */
const TAIL_SECONDS = 0.01;
/** A file's samples are 32-bit integers. */
const WIDEST = 32;

/** Notes that share a sound. */
export interface Part extends Patch {
  voices: CompleteVoiceSettings;
  song: Song;
}

interface SongOptions {
  clock: number;
  output: Output;
  a4: number;
}

function* partEvents({ song, voices, level }: Part, { clock, a4 }: SongOptions): Generator<PackedEvent> {
  const events = settingEvents(0, voices);
  const router = new MidiRouter(clock, (event) => events.push(event));
  router.tune(a4, 0);
  router.level = level;
  for (const cursor = new SongCursor(song, router); cursor.due < Infinity; ) {
    cursor.advance(cursor.due + 1);
    yield* events.splice(0);
  }
}

/** A part's voices added together, `excessBits` narrower than they come. */
function* partBlocks(
  part: Part,
  datapath: Datapath,
  options: SongOptions,
  samples: number,
  excessBits: number,
): Generator<Int32Array[]> {
  const { clock, output } = options;
  const synth = new Synth(datapath, clock);
  const timeline = new EventList(partEvents(part, options), ([at]) => at);
  try {
    yield* fillBlocks(output, samples, (cos, sin, blockStart, length) => {
      playBlock(timeline, blockStart, length, {
        apply: (event) => synth.apply(Float64Array.from(event)),
        render: (from, to) => synth.renderLater(cos, sin, from, to),
      });
      synth.flush(cos, sin, length);
      const scale = 2 ** -excessBits;
      for (const mix of [cos, sin])
        for (let n = 0; mix && scale !== 1 && n < length; n++) mix[n] = Math.floor(mix[n] * scale);
    });
  } finally {
    synth.dispose();
  }
}

function* added([first, ...others]: Generator<Int32Array[]>[]): Generator<Int32Array[]> {
  try {
    for (const block of first) {
      for (const other of others)
        for (const [channel, samples] of (other.next().value as Int32Array[]).entries())
          for (let n = 0; n < samples.length; n++) block[channel][n] += samples[n];
      yield block;
    }
  } finally {
    for (const other of others) other.return(undefined);
  }
}

/**
 * The mix of every part's voices, in constant memory. It is two bits wider than the widest L, and a bit more for each
 * doubling of the parts, so that it cannot clip. Past 32 bits the lowest are dropped.
 */
export function streamSong(parts: Part[], options: SongOptions): SampleStream {
  const { clock, output } = options;
  const seconds = Math.max(...parts.map(({ song, voices }) => song.seconds + voices.release));
  const samples = Math.ceil((seconds + TAIL_SECONDS) * clock);
  const widthOf = ({ nco }: Part): number => nco.amplitudeBits + HEADROOM_BITS;
  const sumBits = Math.ceil(Math.log2(parts.length));
  const partBits = Math.min(WIDEST - sumBits, Math.max(...parts.map(widthOf)));
  const blocks = added(
    parts.map((part) =>
      partBlocks(part, buildDatapath(part.nco), options, samples, widthOf(part) - partBits),
    ),
  );
  return { clock, samples, output, amplitudeBits: partBits + sumBits, blocks };
}
