import type { Datapath } from '../core/datapath.ts';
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

const TAIL_SECONDS = 0.01;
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

/** A part's voices added together, `excessBits` narrower than they come. */
function* partBlocks(
  { song, voices, level }: Part,
  datapath: Datapath,
  { clock, output, a4 }: SongOptions,
  samples: number,
  excessBits: number,
): Generator<Int32Array[]> {
  const synth = new Synth(datapath, clock);
  const apply = (event: PackedEvent): void => synth.apply(Float64Array.from(event));
  const router = new MidiRouter(clock, apply);
  router.tune(a4, 0);
  router.level = level;
  settingEvents(0, voices).forEach(apply);
  const cursor = new SongCursor(song, router);
  try {
    yield* fillBlocks(output, samples, (cos, sin, start, length) => {
      for (let from = 0; from < length; ) {
        cursor.advance(start + from + 1);
        const to = Math.min(length, cursor.due - start);
        if (to < length) synth.renderLater(cos, sin, from, to);
        else synth.render(cos, sin, from, to);
        from = to;
      }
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
