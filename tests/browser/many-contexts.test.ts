import { expect, onTestFinished, test } from 'vitest';
import { PhasewheelNode, PhasewheelSynthNode } from '../../dist/lib/audio.js';

const moduleOf = (text) => URL.createObjectURL(new Blob([text], { type: 'text/javascript' }));

/** Counts the kernel's instances in a worklet's scope. Each has a memory. */
const COUNTER = moduleOf(`
  let count = 0;
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, { construct: (Real, given) => (count++, new Real(...given)) });
  registerProcessor('counter', class extends AudioWorkletProcessor {
    constructor() { super(); this.port.postMessage(count); }
    process() { return false; }
  });`);

async function memoriesTaken(context, classes) {
  await context.audioWorklet.addModule(COUNTER);
  const nodes = classes.map((Node) => new Node(context));
  await Promise.all(nodes.map(({ ready }) => ready));
  const { port } = new AudioWorkletNode(context, 'counter');
  const { data } = await new Promise((resolve) => {
    port.onmessage = resolve;
  });
  for (const node of nodes) node.dispose();
  return data;
}

test.for([
  ['a short render', 4800, [PhasewheelNode, PhasewheelSynthNode], 0],
  ['a short render of many nodes', 4800, Array(20).fill(PhasewheelNode), 1],
  ['a second of the NCO', 48000, [PhasewheelNode], 1],
  ['a second of the synth', 48000, [PhasewheelSynthNode], 1],
])('%s', async ([, length, classes, memories]) => {
  expect(await memoriesTaken(new OfflineAudioContext(1, length, 48000), classes)).toBe(memories);
});

test('a live context runs on the kernel', async () => {
  const context = new AudioContext();
  onTestFinished(() => context.close());
  expect(await memoriesTaken(context, [PhasewheelNode])).toBe(1);
});

// Chromium has room for about 124 memories in all of a page's threads, and some may be waiting to be collected.
test('150 renders on the kernel, kept and never disposed, leave the page memories of its own', async () => {
  const kept = [];
  while (kept.length < 150) {
    const context = new OfflineAudioContext(1, 40_000, 48000);
    const node = new PhasewheelNode(context);
    node.connect(context.destination);
    node.write({ fcw: 2 ** 30 });
    kept.push([node, new PhasewheelSynthNode(context)]);
    expect((await context.startRendering()).getChannelData(0).at(-1)).toBe(-32767 / 32768);
  }
  expect(() => Array.from({ length: 10 }, () => new WebAssembly.Memory({ initial: 1 }))).not.toThrow();
});
