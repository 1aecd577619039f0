import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Nco } from '../../../src/core/nco.ts';
import { resolveSettings } from '../../../src/core/settings.ts';
import { buildDatapath, buildTable } from '../../../src/core/waveform-table.ts';
import { render } from '../../../src/render/render.ts';
import { modelRender } from '../../support/model.ts';
import { VECTORS } from '../../support/vectors.ts';

const SAMPLES = 120;

test.each(VECTORS)('the core and the model both give the $name reference buffer', ({ job, i, q }) => {
  expect(render(job).map((channel) => [...channel])).toEqual([i, q]);
  expect([...render({ ...job, output: 'sin' })[0]]).toEqual(q);
  expect([...render({ ...job, output: 'cos' })[0]]).toEqual(i);
  expect(modelRender(job)).toEqual({ i, q });
});

function jobs(overrides = {}) {
  return fc
    .record({
      accumulatorBits: fc.integer({ min: 4, max: 48 }),
      phaseBits: fc.integer({ min: 2, max: 20 }),
      amplitudeBits: fc.integer({ min: 2, max: 32 }),
      storage: fc.constantFrom('full', 'quarter'),
      dither: fc.constantFrom('none', 'uniform', 'triangular'),
      ditherAmount: fc.oneof(fc.constant(1), fc.double({ min: 0, max: 1, noNaN: true })),
      seed: fc.integer({ min: 1, max: 2 ** 32 - 1 }),
      correction: fc.constantFrom('none', 'feedforward', 'feedforward2', 'feedback', 'feedback2'),
      ...overrides,
    })
    .chain((settings) => {
      const word = fc.bigInt({ min: 0n, max: 2n ** BigInt(settings.accumulatorBits) - 1n }).map(Number);
      const at = fc.nat(SAMPLES - 1);
      const event = fc.record(
        { at, fcw: word, pcw: word, acw: fc.nat(65536), reset: fc.boolean() },
        { requiredKeys: ['at'] },
      );
      return fc.record({
        samples: fc.constant(SAMPLES),
        nco: fc.constant({ ...settings, phaseBits: Math.min(settings.phaseBits, settings.accumulatorBits) }),
        events: fc
          .tuple(word, fc.array(event, { maxLength: 8 }))
          .map(([fcw, rest]) => [{ at: 0, fcw }, ...rest]),
      });
    });
}

function renderInBlocks({ nco: settings, events }, cuts) {
  const nco = new Nco(buildDatapath(resolveSettings(settings)));
  const [i, q] = [new Float64Array(SAMPLES), new Float64Array(SAMPLES)];
  const edges = [...new Set([...cuts, ...events.map(({ at }) => at), SAMPLES])].sort((a, b) => a - b);
  for (let k = 1; k < edges.length; k++) {
    for (const event of events) if (event.at === edges[k - 1]) nco.write(event);
    nco.render(i, q, edges[k - 1], edges[k]);
  }
  return { i: [...i], q: [...q] };
}

const narrow = {
  accumulatorBits: fc.integer({ min: 4, max: 32 }),
  amplitudeBits: fc.integer({ min: 2, max: 16 }),
  storage: fc.constant('full'),
  dither: fc.constantFrom('none', 'uniform'),
  ditherAmount: fc.constant(1),
  correction: fc.constant('none'),
};
const corrected = {
  phaseBits: fc.integer({ min: 2, max: 16 }),
  storage: fc.constant('full'),
  dither: fc.constant('none'),
  correction: fc.constantFrom('feedforward', 'feedforward2'),
};
const coarse = {
  ...corrected,
  accumulatorBits: fc.integer({ min: 4, max: 12 }),
  phaseBits: fc.integer({ min: 2, max: 5 }),
};
const drawn = {
  phaseBits: fc.integer({ min: 2, max: 10 }),
  storage: fc.constant('full'),
  waveform: fc.constantFrom('saw', 'square', { cycle: [0.3, 1, -0.2, -1, 0.7] }),
};
const folded = { ...drawn, storage: fc.constant('quarter'), waveform: fc.constantFrom('triangle', 'square') };

test.each([
  ['any settings', {}],
  ['the int32 loops', narrow],
  ['the feedforward loop', corrected],
  ['the feedforward loop with few bits', coarse],
  ['arbitrary tables', drawn],
  ['arbitrary tables in quarter storage', folded],
])('the core equals the model for %s, whatever the events and block sizes', (_, overrides) => {
  fc.assert(
    fc.property(jobs(overrides), fc.array(fc.nat(SAMPLES)), (job, cuts) => {
      const cycle = job.nco.waveform && buildTable(resolveSettings({ ...job.nco, storage: 'full' })).entries;
      const expected = modelRender(job, cycle);
      expect(renderInBlocks(job, cuts)).toEqual(expected);
      expect(render({ ...job, output: 'iq' }).map((channel) => [...channel])).toEqual([
        expected.i,
        expected.q,
      ]);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('a 48-bit render stays exact across its internal blocks', () => {
  const events = [
    { at: 0, fcw: 2 ** 48 - 12_345_678_901_235 },
    { at: 8192, pcw: 77 },
    { at: 16_383, acw: 999 },
  ];
  const job = {
    samples: 17_000,
    nco: { accumulatorBits: 48, phaseBits: 6, correction: 'feedback2' },
    events,
  };
  expect([...render(job)[0]]).toEqual(modelRender(job).q);
});

test('new settings keep the phase and the frequency', () => {
  const nco = new Nco(buildDatapath(resolveSettings({ accumulatorBits: 24, phaseBits: 8 })));
  const out = new Float64Array(100);
  nco.write({ fcw: 603980, pcw: 1234 });
  nco.render(null, out, 0, 37);
  nco.configure(buildDatapath(resolveSettings({ accumulatorBits: 40, phaseBits: 10 })));
  nco.render(null, out, 37, 100);
  const events = [{ at: 0, fcw: 603980 * 2 ** 16, pcw: 1234 * 2 ** 16 }];
  const { q } = modelRender({ samples: 100, nco: { accumulatorBits: 40, phaseBits: 10 }, events });
  expect([...out.subarray(37)]).toEqual(q.slice(37));
});
