import { createHash } from 'node:crypto';
import { afterEach, expect, test, vi } from 'vitest';
import { cos, exp2, log2, sin } from '../../../src/base/portable/math.ts';
import { resolveSettings } from '../../../src/core/settings.ts';
import { buildTable } from '../../../src/core/waveform-table.ts';

afterEach(() => vi.unstubAllGlobals());

test("each function is within a last place or two of the engine's own", () => {
  const worst = (error) => Math.max(...Array.from({ length: 20_001 }, (_, k) => Math.abs(error(k / 20_000))));
  expect(worst((x) => sin(2 * Math.PI * x) - Math.sin(2 * Math.PI * x))).toBeLessThan(2.3e-16);
  expect(worst((x) => cos(2 * Math.PI * x) - Math.cos(2 * Math.PI * x))).toBeLessThan(2.3e-16);
  expect(worst((x) => exp2(80 * x - 40) / 2 ** (80 * x - 40) - 1)).toBeLessThan(4.5e-16);
  expect(worst((x) => log2(2 ** (80 * x - 40)) - (80 * x - 40))).toBeLessThan(1e-14);
  expect([-3, 0, 10, Infinity, -Infinity, Number.NaN].map(exp2)).toEqual([
    0.125,
    1,
    1024,
    Infinity,
    0,
    Number.NaN,
  ]);
});

// The hashes are of release 1.0.0's tables in Node 20. A job's samples never change.
test.each([
  ['saw', true, 'f6b0a4d233de'],
  ['triangle', true, 'ac0e2f6d52ad'],
  [{ harmonics: [1, 0.5, 0, 0.25] }, false, '05962a97f5cd'],
  [{ cycle: [0.3, 1, -0.2, -1, 0.7] }, true, 'd4a17d572710'],
])('the table of %j is that of release 1.0.0, whatever Math.sin says', (waveform, bandLimit, hash) => {
  vi.stubGlobal('Math', Object.create(Math, { sin: { value: () => 0.5 }, cos: { value: () => 0.5 } }));
  const { entries } = buildTable(resolveSettings({ waveform, bandLimit, phaseBits: 14, amplitudeBits: 32 }));
  expect(createHash('sha1').update(entries).digest('hex').slice(0, 12)).toBe(hash);
});
