import { expect, test } from 'vitest';
import { PhasewheelNode } from '../../dist/lib/audio.js';
import { modelRender } from '../support/model.ts';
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
  const { node, played } = offline(job.samples, { ...job.nco, output: 'iq' });
  node.schedule(job.events);
  expect(await played()).toEqual([i, q].map((channel) => toFloats(channel, job.nco.amplitudeBits)));
});

test.for([0, 0.5, 1])('an amplitude of %d scales the ACW from the first sample', async (amplitude) => {
  const { node, played } = offline(512);
  node.write({ fcw: FCW });
  node.amplitude.value = amplitude;
  const [samples] = await played();
  const expected = modelFloats(512, [{ at: 0, fcw: FCW, acw: 65536 * amplitude }]);
  expect(samples.map((x) => x + 0)).toEqual(expected.map((x) => x + 0));
});
