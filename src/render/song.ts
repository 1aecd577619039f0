import type { Song } from '../core/midi.ts';
import type { SampleStream } from '../core/sample-stream.ts';
import { fillBlocks } from '../core/sample-stream.ts';
import type { NcoSettings, Output } from '../core/settings.ts';
import { buildDatapath } from '../core/waveform-table.ts';
import { MidiRouter } from '../instrument/midi-router.ts';
import { SongCursor } from '../instrument/song-cursor.ts';
import { HEADROOM_BITS, Synth } from '../instrument/synth.ts';
import { type SynthEvent, settingEvents } from '../instrument/synth-events.ts';
import type { VoiceSettings } from '../instrument/voice-settings.ts';

const TAIL_SECONDS = 0.01;

interface SongOptions {
  clock: number;
  output: Output;
  nco: NcoSettings;
  voices: VoiceSettings;
  a4: number;
}

/** The mix of a song's voices, in constant memory. It is two bits wider than L, up to 32. */
export function streamSong(song: Song, { clock, output, nco, voices, a4 }: SongOptions): SampleStream {
  const synth = new Synth(buildDatapath(nco), clock);
  const apply = (event: SynthEvent): void => synth.apply(Float64Array.from(event));
  const router = new MidiRouter(clock, apply);
  router.tune(a4, 0);
  settingEvents(0, voices).forEach(apply);
  const samples = Math.ceil((song.seconds + voices.release + TAIL_SECONDS) * clock);
  const excessBits = Math.max(0, nco.amplitudeBits + HEADROOM_BITS - 32);
  const cursor = new SongCursor(song, router);
  const blocks = fillBlocks(output, samples, (cos, sin, start, length) => {
    for (let from = 0; from < length; ) {
      cursor.advance(start + from + 1);
      const to = Math.min(length, cursor.due - start);
      synth.render(cos, sin, from, to);
      from = to;
    }
    if (excessBits > 0)
      for (const mix of [cos, sin]) mix?.set(mix.map((x) => Math.floor(x / 2 ** excessBits)));
  });
  return { clock, samples, output, amplitudeBits: nco.amplitudeBits + HEADROOM_BITS - excessBits, blocks };
}
