import { PhasewheelNode, PhasewheelSynthNode } from 'phasewheel/audio';
import 'phasewheel/vitest';
import { expect, test } from 'vitest';
// Integers of 16 bits, one line for each sample, as an HDL simulation or `phasewheel render` writes them.
import csv from './reference.csv?raw';

test('an offline render gives the reference buffer, bit for bit', async () => {
  const context = new OfflineAudioContext(1, 128, 48000);
  const nco = new PhasewheelNode(context, { accumulatorBits: 24, phaseBits: 8, dither: 'uniform' });
  nco.connect(context.destination);
  nco.write({ fcw: nco.fcwFor(1728) });

  expect(await context.startRendering()).toMatchSamples(csv);
});

test('the synth plays the notes of a take', async () => {
  const context = new OfflineAudioContext(1, 9600, 48000);
  const synth = new PhasewheelSynthNode(context, { waveform: 'saw' });
  synth.connect(context.destination);
  synth.noteOn(1, 440);
  synth.noteOn(2, 660, 0.5, 2400);
  synth.releaseAll(4800);

  expect(await context.startRendering()).toMatchSamples({
    kind: 'take',
    version: 1,
    clock: 48000,
    samples: 9600,
    start: { nco: { waveform: 'saw' } },
    events: [
      { at: 0, do: 'start', id: 1, cycles: 440 / 48000 },
      { at: 2400, do: 'start', id: 2, cycles: 660 / 48000, level: 0.5 },
      { at: 4800, do: 'release', id: -1 },
    ],
  });
});
