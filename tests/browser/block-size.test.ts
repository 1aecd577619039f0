import { expect, test } from 'vitest';
import { PhasewheelNode, PhasewheelSynthNode } from '../../dist/lib/audio.js';
import '../../dist/lib/vitest.js';
import { modelRender } from '../support/model.ts';

const length = 5000;

async function played(renderSizeHint, make) {
  const context = new OfflineAudioContext({ length, sampleRate: 48000, renderSizeHint });
  expect(context.renderQuantumSize, 'this test needs a browser that has renderSizeHint').toBe(renderSizeHint);
  const node = make(context);
  node.connect(context.destination);
  const tapped = [];
  node.tap(({ channels }) => tapped.push(...channels[0]));
  const samples = [...(await context.startRendering()).getChannelData(0)];
  expect(tapped).toEqual(samples);
  return samples;
}

test.each([1, 64, 256, 480, 8192])('blocks of %i give the same samples, and so does a tap', async (size) => {
  const nco = { accumulatorBits: 24, phaseBits: 8, dither: 'uniform' };
  const events = [
    { at: 0, fcw: 603980 },
    { at: 479, pcw: 5e6 },
    { at: 1920, acw: 3000, reset: true },
  ];
  const words = (context) => {
    const node = new PhasewheelNode(context, nco);
    node.schedule(events);
    return node;
  };
  const notes = (context) => {
    const synth = new PhasewheelSynthNode(context, nco);
    synth.noteOn(1, 440, 1, 100);
    synth.noteOn(2, 661, 0.5, 1001);
    synth.noteOff(1, 2222);
    return synth;
  };
  expect(await played(size, words)).toMatchSamples(modelRender({ samples: length, nco, events }).q);
  const modulated = (context) => {
    const [node, modulator] = [words(context), words(context)];
    modulator.connect(new GainNode(context, { gain: 512 })).connect(node.frequency);
    return node;
  };
  expect(await played(size, modulated)).toMatchSamples(await played(128, modulated));
  expect(await played(size, notes)).toMatchSamples(await played(128, notes));
});
