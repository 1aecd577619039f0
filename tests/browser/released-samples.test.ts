import * as Tone from 'tone';
import { test } from 'vitest';
import { PhasewheelNode, PhasewheelSynthNode } from '../../dist/lib/audio.js';
import { getSound } from '../../dist/lib/index.js';
import { PhasewheelOscillator, PhasewheelSynth } from '../../dist/lib/tone.js';
import { DATAPATHS, expectReleased, SOUND_NAMES, seeded } from '../support/released.ts';

const channelsOf = (buffer) =>
  Array.from({ length: buffer.numberOfChannels }, (_, k) => buffer.getChannelData(k));

async function throughNode(name, Node, options, play, rate = 48000) {
  const context = new OfflineAudioContext(options.output === 'iq' ? 2 : 1, rate, rate);
  const node = new Node(context, options);
  node.connect(context.destination);
  play(node);
  await expectReleased(name, channelsOf(await context.startRendering()));
  node.dispose();
}

async function throughTone(name, play) {
  await expectReleased(name, channelsOf(await Tone.Offline(play, 1, 1, 48000)));
}

/** Notes that overlap, and start and end within blocks. */
function phrase(synth, notes, level = 1) {
  const { next, below } = seeded(notes);
  for (let id = 0; id < notes; id++) {
    const at = below(0.5 * synth.context.sampleRate);
    synth.noteOn(id, 55 + below(2000), level * (0.2 + 0.8 * next()), at);
    synth.noteOff(id, at + below(0.4 * synth.context.sampleRate));
  }
}

test.for([1, 4, 5, 8, 40])('a chord of %i on the synth node', (notes) =>
  throughNode(`synth node: chord of ${notes}`, PhasewheelSynthNode, {}, (synth) => {
    for (let id = 0; id < notes; id++) synth.noteOn(id, 110 * (id + 2), 1, 100);
    synth.releaseAll(30_001);
  }),
);

test.for(Object.keys(DATAPATHS))('the synth node as I/Q, %s', (name) =>
  throughNode(`synth node: ${name}`, PhasewheelSynthNode, { ...DATAPATHS[name], output: 'iq' }, (synth) =>
    phrase(synth, 24),
  ),
);

const VOICES = {
  stealing: { voices: 3, release: 0.5 },
  gliding: { mono: true, glide: 0.08 },
  envelope: { attack: 0.05, decay: 0.1, sustain: 0.25, release: 0 },
  fm: { fmRatio: 3.5, fmDepth: 4, fmDecay: 0.2, fmSustain: 0.3 },
};

test.for(Object.keys(VOICES).flatMap((name) => [22050, 44100, 96000].map((rate) => [name, rate])))(
  'the synth node, %s at %i Hz',
  ([name, rate]) => {
    const play = (synth) => {
      synth.setVoices(VOICES[name]);
      phrase(synth, 16);
    };
    return throughNode(`synth node: ${name} at ${rate}`, PhasewheelSynthNode, {}, play, rate);
  },
);

test.for(SOUND_NAMES)('the synth node as %s', (name) => {
  const { nco, voices, level } = getSound(name);
  return throughNode(`synth node: ${name}`, PhasewheelSynthNode, nco, (synth) => {
    synth.setVoices(voices);
    phrase(synth, 12, level);
  });
});

// Signals move in steps here, since the last bit of a ramp is the browser's.
test('PhasewheelNode, with its signals', () =>
  throughNode('node: signals', PhasewheelNode, { dither: 'uniform' }, (node) => {
    node.write({ fcw: 123_456_789, acw: 40_000 }, 0);
    node.frequency.setValueAtTime(-333.5, 1 / 8);
    node.phase.setValueAtTime(77, 3 / 8);
    node.amplitude.setValueAtTime(0.3, 5 / 8);
  }));

const OSCILLATORS = {
  ...DATAPATHS,
  square: { type: 'square' },
  sawtooth8: { type: 'sawtooth8' },
  triangle: { type: 'triangle', phase: 90 },
  partials: { partials: [1, 0.5, 0, 0.25] },
};

test.for(Object.keys(OSCILLATORS))('the Tone oscillator, %s', (name) =>
  throughTone(`Tone oscillator: ${name}`, () => {
    const oscillator = new PhasewheelOscillator({ frequency: 997, ...OSCILLATORS[name] }).toDestination();
    oscillator.start(0.01).stop(0.4).start(0.45).stop(0.9);
    oscillator.frequency.setValueAtTime(5001.5, 1 / 8);
    oscillator.detune.setValueAtTime(-750, 2 / 8);
    oscillator.phase.setValueAtTime(45, 5 / 8);
    oscillator.amplitude.setValueAtTime(0.7, 6 / 8);
  }),
);

const SYNTHS = {
  plain: [{}],
  'as PolySynth': [Tone.Synth],
  sawtooth: [{ oscillator: { type: 'sawtooth' }, envelope: { attack: 0.02, sustain: 0.5 }, detune: 1200 }],
  mono: [{ mono: true, portamento: 0.1, dither: 'uniform' }],
  fm: [{ ...VOICES.fm, maxPolyphony: 4 }],
};

test.for(Object.keys(SYNTHS))('the Tone synth, %s', (name) =>
  throughTone(`Tone synth: ${name}`, () => {
    const synth = new PhasewheelSynth(...SYNTHS[name]).toDestination();
    synth.triggerAttackRelease([131, 196, 262, 330, 392, 494], [0.1, 0.3], 0.01, 0.9);
    synth.triggerAttack([440, 550], 0.2).triggerAttack(440, 0.25, 0.5);
    synth.triggerRelease(440, 0.5).releaseAll(0.7);
  }),
);
