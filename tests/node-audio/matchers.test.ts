import { expect, test } from 'vitest';
import { measure } from '../../dist/lib/index.js';
import { testWrittenTakes } from '../support/written-takes.ts';

testWrittenTakes();

test("this host's own oscillator is measured and matched as it is", async () => {
  const context = new OfflineAudioContext(1, 4096, 32000);
  const oscillator = new OscillatorNode(context, { frequency: 1000 });
  oscillator.connect(context.destination);
  oscillator.start();
  const buffer = await context.startRendering();
  expect(measure(buffer).frequency).toBeCloseTo(1000, 2);
  const sine = Array.from({ length: 4096 }, (_, n) => Math.sin((2 * Math.PI * n) / 32));
  expect(buffer).toMatchSamples(sine, { tolerance: 1e-4 });
});
