import { expect, test } from 'vitest';
import { PhasewheelNode, PhasewheelSynthNode } from '../../dist/lib/audio.js';

/** Chromium has room for about 124 WebAssembly memories in all of a page's threads. */
const RENDERS = 150;

// If a finished context kept its memory, the later ones would wait for collections in vain, and the page would get none.
test('offline contexts that are kept, with nodes that are never disposed, leave the page its memories', async () => {
  const kept = [];
  for (let k = 0; k < RENDERS; k++) {
    const context = new OfflineAudioContext(1, 200, 48000);
    const [node, synth] = [new PhasewheelNode(context), new PhasewheelSynthNode(context)];
    node.connect(context.destination);
    node.write({ fcw: 2 ** 30 });
    kept.push(node, synth);
    expect((await context.startRendering()).getChannelData(0)[199]).toBe(-32767 / 32768);
  }
  const own = Array.from({ length: 50 }, () => new WebAssembly.Memory({ initial: 1 }));
  expect(own).toHaveLength(50);
  expect(kept).toHaveLength(2 * RENDERS);
});
