// Takes that are written by hand, held against the synth node on whichever host runs them.
import { expect, test } from 'vitest';
import { PhasewheelSynthNode } from '../../dist/lib/audio.js';
import { getSound } from '../../dist/lib/index.js';
import '../../dist/lib/vitest.js';

/** Each note's frequency, velocity, start and end. They overlap, and come in no order of time. */
const NOTES = [
  [440, undefined, 0, 3000],
  [661, 0.5, 1001, 2222],
  ...[110, 165, 220, 277, 1760].map((frequency, k) => [frequency, 1, 500 + k, 2600]),
];
const piano = getSound('Electric piano');

const CASES = {
  'the defaults': {},
  'dither with a seed, as I/Q': { nco: { phaseBits: 6, dither: 'triangular', seed: 77 }, output: 'iq' },
  'a band-limited saw at a low clock': { nco: { waveform: 'saw', bandLimit: true }, clock: 8000 },
  'feedback, as a cosine': {
    nco: { correction: 'feedback2', amplitudeBits: 8 },
    output: 'cos',
    clock: 44100,
  },
  'samples wider than a float32': { nco: { amplitudeBits: 28 } },
  'the widest samples': { nco: { amplitudeBits: 32, correction: 'feedforward2' } },
  'a named sound': { nco: piano.nco, voices: piano.voices },
  'one voice that glides': { voices: { mono: true, glide: 0.01 } },
  'stolen voices': { voices: { voices: 2, release: 0.01 } },
};

export function testWrittenTakes() {
  test.for(Object.entries(CASES))(
    'a take with no state is what the synth node plays: %s',
    async ([, { nco, output, voices = {}, clock = 48000 }]) => {
      const context = new OfflineAudioContext(2, 8000, clock);
      const synth = new PhasewheelSynthNode(context, { ...nco, output });
      synth.connect(context.destination);
      synth.setVoices(voices);
      const events = Object.entries(voices).map(([setting, value]) => ({ at: 0, do: 'set', setting, value }));
      for (const [id, [frequency, level, on, off]] of NOTES.entries()) {
        synth.noteOn(id, frequency, level, on);
        synth.noteOff(id, off);
        events.push(
          { at: on, do: 'start', id, cycles: frequency / clock, level },
          { at: off, do: 'release', id },
        );
      }
      const take = { kind: 'take', version: 1, clock, samples: 8000, start: { nco, output }, events };
      const buffer = await context.startRendering();
      expect(buffer).toMatchSamples(take);
      expect(buffer).not.toMatchSamples({ ...take, events: events.slice(0, -1) });
      synth.dispose();
    },
  );
}
