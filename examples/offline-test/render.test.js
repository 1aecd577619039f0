import { PhasewheelNode } from 'phasewheel/audio';
import { expect, test } from 'vitest';
import csv from './reference.csv?raw';

// Integers of 16 bits, one line for each sample, as an HDL simulation or `phasewheel render` writes them.
const reference = csv.trim().split('\n').slice(1).map(Number);

test('an offline render gives the reference buffer, bit for bit', async () => {
  const context = new OfflineAudioContext(1, reference.length, 48000);
  const nco = new PhasewheelNode(context, { accumulatorBits: 24, phaseBits: 8, dither: 'uniform' });
  nco.connect(context.destination);
  nco.write({ fcw: nco.fcwFor(1728) });

  const buffer = await context.startRendering();
  expect(Array.from(buffer.getChannelData(0), (sample) => sample * 2 ** 15)).toEqual(reference);
});
