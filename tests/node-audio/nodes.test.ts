import { AudioContext } from 'node-web-audio-api';
import * as Tone from 'tone';
import { expect, onTestFinished, test } from 'vitest';
import { PhasewheelNode, PhasewheelSynthNode } from '../../dist/lib/audio.js';
import { PhasewheelOscillator } from '../../dist/lib/tone.js';
import '../../dist/lib/vitest.js';
import { modelRender } from '../support/model.ts';
import { expectReleased } from '../support/released.ts';
import { VECTORS } from '../support/vectors.ts';

const REFERENCE = { accumulatorBits: 24, phaseBits: 8 };
const FCW = 603980;

const toFloats = (integers, bits = 16) => integers.map((x) => Math.fround(x / 2 ** (bits - 1)));
const modelFloats = (samples, events, nco = REFERENCE) => toFloats(modelRender({ samples, nco, events }).q);

function offline(samples, options = REFERENCE) {
  const context = new OfflineAudioContext(options.output === 'iq' ? 2 : 1, samples, 48000);
  const node = new PhasewheelNode(context, options);
  node.connect(context.destination);
  const played = async () => {
    const buffer = await context.startRendering();
    return Array.from({ length: buffer.numberOfChannels }, (_, k) => [...buffer.getChannelData(k)]);
  };
  return { context, node, played };
}

test.each(VECTORS)('the node gives the $name reference buffer', async ({ job, i, q }) => {
  const { context, node } = offline(job.samples, { ...job.nco, output: 'iq' });
  node.schedule(job.events);
  expect(await context.startRendering()).toMatchSamples([i, q], { bits: job.nco.amplitudeBits });
});

test.for([0, 0.5, 1])('an amplitude of %d scales the ACW from the first sample', async (amplitude) => {
  const { node, played } = offline(512);
  node.write({ fcw: FCW });
  node.amplitude.value = amplitude;
  expect(await played()).toMatchSamples(modelFloats(512, [{ at: 0, fcw: FCW, acw: 65536 * amplitude }]));
});

test('the frequency and phase inputs leave the amplitude at 1', async () => {
  const { node, played } = offline(512);
  node.write({ fcw: FCW });
  node.frequency.value = 375;
  node.phase.value = 90;
  expect(await played()).toEqual([modelFloats(512, [{ at: 0, fcw: FCW + 2 ** 17, pcw: 2 ** 22 }])]);
});

test('new settings apply, and a tap gets the whole render', async () => {
  const { node, played } = offline(1000, { accumulatorBits: 24 });
  const blocks = [];
  node.tap(({ start, channels }) => blocks.push([start, [...channels[0]]]));
  node.write({ fcw: FCW });
  node.configure({ phaseBits: 8 });
  const expected = modelFloats(1000, [{ at: 0, fcw: FCW }]);
  expect(await played()).toEqual([expected]);
  expect(blocks).toEqual([[0, expected]]);
});

test('a disposed node is silent, and the node beside it plays on', async () => {
  const { context, node, played } = offline(512);
  const other = new PhasewheelNode(context, REFERENCE);
  other.connect(context.destination);
  await Promise.all([node.write({ fcw: 1234 }), other.write({ fcw: FCW })]);
  node.dispose();
  await expect(node.write({ acw: 1 })).rejects.toThrow(/disposed/);
  expect(await played()).toEqual([modelFloats(512, [{ at: 0, fcw: FCW }])]);
});

// tests/interop has the rest of the digests.
test('the synth node plays its released samples', async () => {
  const context = new OfflineAudioContext(1, 48000, 48000);
  const synth = new PhasewheelSynthNode(context);
  synth.connect(context.destination);
  for (let id = 0; id < 5; id++) synth.noteOn(id, 110 * (id + 2), 1, 100);
  synth.releaseAll(30_001);
  await expectReleased('synth node: chord of 5', [(await context.startRendering()).getChannelData(0)]);
});

test('a live context plays the exact samples to a tap', async () => {
  const context = new AudioContext({ sinkId: { type: 'none' } });
  onTestFinished(() => context.close());
  const node = new PhasewheelNode(context, REFERENCE);
  const samples = [];
  node.tap(({ start, channels }) => {
    for (const [n, x] of channels[0].entries()) samples[start + n] = x;
  });
  await expect.poll(() => samples.length, { timeout: 20_000 }).toBeGreaterThan(0);
  const at = await node.write({ fcw: FCW, reset: true });
  await expect.poll(() => samples.length, { timeout: 20_000 }).toBeGreaterThan(at + 2000);
  expect(samples.slice(at, at + 2000)).toEqual(modelFloats(2000, [{ at: 0, fcw: FCW }]));
  node.dispose();
});

test.for([
  [{}, 32767 / 32768],
  [{ amplitude: 0 }, 0],
])("Tone's oscillator with %j peaks at %d", async ([options, peak]) => {
  const play = () => new PhasewheelOscillator({ frequency: 12000, ...options }).toDestination().start(0);
  const buffer = await Tone.Offline(play, 0.01, 1, 48000);
  expect(Math.max(...buffer.getChannelData(0)) + 0).toBe(peak);
});

test('a time in seconds is told that times are samples', async () => {
  const { context, node, played } = offline(128);
  const synth = new PhasewheelSynthNode(context);
  const calls = {
    at: [
      node.write({ fcw: FCW }, 0.25),
      synth.noteOn(1, 440, 1, 0.25),
      synth.noteOff(1, 0.25),
      synth.releaseAll(0.25),
    ],
    'events[1].at': [node.schedule([{ at: 0, fcw: FCW }, { at: 0.25 }])],
  };
  for (const [name, answers] of Object.entries(calls)) {
    for (const { reason } of await Promise.allSettled(answers)) {
      expect(reason.name).toBe('InputError');
      expect(reason.message).toContain(
        `${name} must be a whole number, not 0.25. Times are samples, not seconds`,
      );
      expect(reason.message).toContain('Math.round(seconds * context.sampleRate)');
    }
  }
  expect(await played()).toEqual([Array(128).fill(0)]);
});
