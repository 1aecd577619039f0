import { afterEach, expect, test, vi } from 'vitest';
import { PlainNco } from '../../../src/core/nco.ts';
import { render, renderBlocks } from '../../../src/index.ts';
import { Synth } from '../../../src/instrument/synth.ts';
import { Oscillator } from '../../../src/kernel/oscillator.ts';
import { build } from '../../support/arbitrary-settings.ts';
import { VECTORS } from '../../support/vectors.ts';

afterEach(() => vi.unstubAllGlobals());

/** Counts the memories that are made from now on. */
function countMemories() {
  const made = { count: 0 };
  const construct = (Real, given) => {
    made.count++;
    return new Real(...given);
  };
  vi.stubGlobal(
    'WebAssembly',
    Object.create(WebAssembly, { Instance: { value: new Proxy(WebAssembly.Instance, { construct }) } }),
  );
  return made;
}

const tone = (fcw, nco = {}) => ({ samples: 20_000, nco, events: [{ at: 0, fcw }] });

test('what is disposed, finished or broken off is used again', () => {
  const made = countMemories();
  const tables = [{}, { phaseBits: 20 }, { phaseBits: 16 }].map((nco) => build(nco).datapath);
  for (let k = 0; k < 300; k++) {
    const source = k % 2 === 0 ? new Synth(tables[k % 3], 48_000) : new Oscillator(tables[k % 3]);
    source.configure(tables[(k + 1) % 3]);
    source.dispose();
    source.dispose();
    render({ samples: 10 });
    for (const _ of renderBlocks(tone(k))) break;
  }
  expect(made.count).toBeLessThanOrEqual(1);
});

test('a thousand live oscillators share a few memories, and keep their own samples', () => {
  const made = countMemories();
  const { datapath } = build({});
  const oscillators = Array.from({ length: 1000 }, () => new Oscillator(datapath));
  for (const [k, oscillator] of oscillators.entries()) oscillator.write({ fcw: k * 2 ** 20 });
  const seconds = oscillators.map((oscillator) => {
    const out = new Float64Array(2);
    oscillator.render(null, out, 0, 2);
    return out[1];
  });
  expect(seconds).toEqual(oscillators.map((_, k) => Math.round(32767 * Math.sin((2 * Math.PI * k) / 4096))));
  expect(oscillators.every(({ onKernel }) => onKernel)).toBe(true);
  expect(made.count).toBeLessThan(12);
  for (const oscillator of oscillators) oscillator.dispose();
  expect(() => oscillators[0].render(null, new Float64Array(2), 0, 2)).toThrow();
});

test('renders that take turns equal the plain NCO while their tables come in by slices, or find no room', () => {
  const jobs = [20, 12, 20, 20, 20, 19].map((phaseBits, k) =>
    tone(123_456_789 + k, { phaseBits, dither: 'uniform' }),
  );
  const walks = jobs.map((job) => renderBlocks(job)[Symbol.iterator]());
  const outputs = jobs.map(() => []);
  for (let turn = 0; turn < 3; turn++)
    for (const [k, walk] of walks.entries()) outputs[k].push(...walk.next().value[0]);
  for (const [k, { nco, events, samples }] of jobs.entries()) {
    const plain = new PlainNco(build(nco).datapath);
    const expected = new Float64Array(samples);
    plain.write(events[0]);
    plain.render(null, expected, 0, samples);
    expect(outputs[k].findIndex((sample, n) => sample !== expected[n])).toBe(-1);
  }
});

function refuse() {
  throw new RangeError('refused');
}

test.each([
  ['is missing', undefined],
  ['cannot compile the kernel', { Module: refuse }],
  ['has no memory left', { Module: WebAssembly.Module, Instance: refuse }],
])('the plain NCO takes over where WebAssembly %s', async (_, stub) => {
  vi.resetModules();
  const fresh = await import('../../../src/kernel/stream-plan.ts');
  const { checkJob } = await import('../../../src/core/job.ts');
  vi.stubGlobal('WebAssembly', stub);
  const [{ job, i, q }] = VECTORS;
  const [block] = fresh.streamPlan(checkJob(job)).blocks;
  expect(block.map((channel) => [...channel])).toEqual([i, q]);
});
