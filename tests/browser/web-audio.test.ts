import * as Tone from 'tone';
import { expect, test } from 'vitest';
import { PhasewheelNode, PhasewheelSynthNode } from '../../dist/lib/audio.js';
import { modelRender } from '../support/model.ts';
import { delayLoading, liveEar, spans } from './listen.ts';

const nco = { accumulatorBits: 24, phaseBits: 8, dither: 'uniform' };
const fcw = 603980;
/** At this clock, one step of the FCW is 1/512 Hz. */
const clock = 32768;
const model = (events, samples = 1024) => modelRender({ samples, nco, events }).q.map((x) => x / 32768);
const played = async (context, channel = 0) => [...(await context.startRendering()).getChannelData(channel)];

const CONTEXTS = {
  'an OfflineAudioContext': (channels = 1) => new OfflineAudioContext(channels, 1024, clock),
  "Tone's rawContext": (channels = 1) => new Tone.OfflineContext(channels, 1024 / clock, clock).rawContext,
};

function toneOn(context, words = { fcw }, options = nco) {
  const node = new PhasewheelNode(context, options);
  node.write(words);
  return node;
}

test.each(Object.entries(CONTEXTS))(
  'on %s, the parameters act on their samples, and a tap follows',
  async (_, make) => {
    const context = make();
    const node = toneOn(context, { fcw, pcw: 1000, acw: 40000 });
    const params = [node.frequency, node.phase, node.amplitude];
    expect(params.flatMap(({ value, defaultValue }) => [value, defaultValue])).toEqual([0, 0, 0, 0, 1, 1]);
    node.frequency.setValueAtTime(-100, 300 / clock).setValueAtTime(0, 800 / clock);
    node.phase.setValueAtTime(90, 400 / clock);
    node.amplitude.setValueAtTime(0.5, 500 / clock).setValueAtTime(9, 900 / clock);
    node.connect(context.destination);
    const tapped = [];
    node.tap(({ channels }) => tapped.push(...channels[0]));
    const expected = model([
      { at: 0, fcw, pcw: 1000, acw: 40000 },
      { at: 300, fcw: fcw - 51200 },
      { at: 400, pcw: 1000 + 2 ** 22 },
      { at: 500, acw: 20000 },
      { at: 800, fcw },
      { at: 900, acw: 65536 },
    ]);
    expect(await played(context)).toEqual(expected);
    expect(tapped).toEqual(expected);
  },
);

test.each(Object.entries(CONTEXTS))('on %s, one node modulates another', async (_, make) => {
  const context = make();
  const carrier = toneOn(context);
  carrier.connect(context.destination);
  const depth = context.createGain();
  depth.gain.value = 64;
  toneOn(context, { fcw: 99999 }).connect(depth).connect(carrier.frequency);
  const events = model([{ at: 0, fcw: 99999 }]).map((x, at) => ({ at, fcw: fcw + x * 64 * 512 }));
  expect(await played(context)).toEqual(model(events));
});

test("it sounds live on Tone's rawContext, into a Tone node", async () => {
  await Tone.start();
  const node = toneOn(Tone.getContext().rawContext, { fcw: 0 }, { output: 'cos' });
  const ear = new Tone.DCMeter();
  Tone.connect(node, ear);
  await expect.poll(() => ear.getValue(), { timeout: 20_000 }).toBe(32767 / 32768);
  node.phase.value = 180;
  await expect.poll(() => ear.getValue(), { timeout: 20_000 }).toBe(-32767 / 32768);
  node.dispose();
  await expect.poll(() => ear.getValue(), { timeout: 20_000 }).toBe(0);
});

test('connect and disconnect take indices', async () => {
  const context = new OfflineAudioContext(2, 1024, clock);
  const merger = new ChannelMergerNode(context, { numberOfInputs: 2 });
  const node = toneOn(context);
  node.connect(merger, 0, 0);
  node.connect(merger, 0, 1).connect(context.destination);
  node.disconnect(merger, 0, 0);
  expect(() => node.connect(merger, 1)).toThrow(/index/);
  const buffer = await context.startRendering();
  expect([0, 1].map((k) => [...buffer.getChannelData(k)])).toEqual([
    Array(1024).fill(0),
    model([{ at: 0, fcw }]),
  ]);
});

test('a missing context is named as the cause', () => {
  for (const Node of [PhasewheelNode, PhasewheelSynthNode])
    for (const context of [undefined, null, { phaseBits: 8 }])
      expect(() => new Node(context)).toThrow(/^context, the first argument, must be an AudioContext/);
});

test('promises reject once the context is closed', async () => {
  const context = new AudioContext();
  const [node, synth] = [new PhasewheelNode(context), new PhasewheelSynthNode(context)];
  await synth.ready;
  await context.close();
  for (const call of [
    () => node.write({ fcw }),
    () => node.cancel(),
    () => node.configure(nco),
    () => synth.noteOn(1, 440),
    () => new PhasewheelNode(context).ready,
  ])
    await expect(call()).rejects.toThrow(/context is closed/);

  delayLoading(60_000);
  const other = new AudioContext();
  const waiting = new PhasewheelNode(other).ready;
  other.close();
  await expect(waiting).rejects.toThrow(/context is closed/);
});

test('time goes on while a node is disconnected', async () => {
  const context = new OfflineAudioContext(2, 8192, clock);
  const merger = new ChannelMergerNode(context, { numberOfInputs: 2 });
  merger.connect(context.destination);
  const nodes = [toneOn(context), new PhasewheelSynthNode(context)];
  nodes[1].noteOn(1, 440, 1, 0);
  nodes[1].noteOff(1, 2000);
  const connect = () => nodes.map((node, input) => node.connect(merger, 0, input));
  const at = (sample, change) =>
    context
      .suspend(sample / clock)
      .then(change)
      .then(() => context.resume());
  connect();
  at(1024, () => nodes.map((node) => node.disconnect()));
  at(6144, connect);
  const buffer = await context.startRendering();
  expect([...buffer.getChannelData(0)].slice(6144)).toEqual(model([{ at: 0, fcw }], 8192).slice(6144));
  expect(spans(buffer.getChannelData(1), clock)).toEqual([[0, 0.03]]);
});

test('a note that is played and let go while the worklet loads keeps its length', async () => {
  const { context, ear, lengths, after } = await liveEar();
  delayLoading(600);
  const synth = new PhasewheelSynthNode(context);
  synth.connect(ear);
  synth.setVoices({ release: 0 });
  const from = context.currentTime;
  synth.noteOn(1, 440);
  await after(0.1);
  const held = context.currentTime - from;
  await synth.releaseAll();
  await after(held + 0.1);
  expect(lengths()).toEqual([expect.closeTo(held + 0.01, 1)]);
});
