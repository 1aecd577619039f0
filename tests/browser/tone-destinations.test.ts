import * as Tone from 'tone';
import { expect, test } from 'vitest';
import { PhasewheelNode } from '../../dist/lib/audio.js';

const FULL = 32767 / 32768;

/** The last sample of each channel. `patch` is given a node that holds full scale. */
async function levels(patch, channels = 1) {
  const play = (context) => patch(new PhasewheelNode(context, { output: 'cos' }));
  const buffer = await Tone.Offline(play, 0.01, channels, 48000);
  return Array.from({ length: channels }, (_, k) => buffer.getChannelData(k).at(-1));
}

const one = () => new Tone.Signal(1);

test.for([
  ['a Gain', (node) => node.connect(new Tone.Gain(0.5)).toDestination(), FULL / 2],
  ['the destination', (node) => node.connect(Tone.getDestination()), FULL],
  ['a node made of others', (node) => node.connect(new Tone.Add(1)).toDestination(), 1 + FULL],
  ['a Signal', (node) => node.connect(new Tone.Signal(2)).toDestination(), 2 + FULL],
  [
    'a Param',
    (node) => {
      const gain = new Tone.Gain(2).toDestination();
      one().connect(gain);
      node.connect(gain.gain);
    },
    2 + FULL,
  ],
])('a node connects to %s of Tone', async ([, patch, level]) => {
  expect(await levels(patch)).toEqual([level]);
});

test('connect and disconnect take the indices of a Tone node', async () => {
  const patch = (node) => {
    const merge = new Tone.Merge().toDestination();
    node.connect(merge, 0, 0);
    node.connect(merge, 0, 1);
    node.disconnect(merge, 0, 0);
  };
  expect(await levels(patch, 2)).toEqual([0, FULL]);
});

test('disconnect undoes one connection to a Tone node or signal', async () => {
  const patch = (node) => {
    const [kept, ...undone] = [new Tone.Gain(0.25), new Tone.Gain(), new Tone.Signal(0)];
    for (const each of [kept, ...undone]) node.connect(each).toDestination();
    for (const each of undone) node.disconnect(each);
  };
  expect(await levels(patch)).toEqual([FULL / 4]);
});

test('a Tone object on another context, or with no input, is refused with the reason', async () => {
  const elsewhere = new PhasewheelNode(new OfflineAudioContext(1, 128, 48000));
  await levels((node) => {
    expect(() => elsewhere.connect(new Tone.Gain())).toThrow(/make the node with Tone\.getContext\(\)/);
    expect(() => node.connect(new Tone.Oscillator())).toThrow(/has no input/);
  });
});
