import { expect, test } from 'vitest';
import { design, measure, render } from '../../../src/index.ts';

function sfdrAt(nco, fcw, points) {
  return measure(render({ samples: points, nco, events: [{ at: 0, fcw }] }), { clock: 1, points }).sfdr;
}

test.each([
  // Plain truncation needs 6.02·B − 3.92 dB, and an entry about 6.02·L.
  [{ sfdr: 90, resolution: 0.05, clock: 8000 }, 18, 16],
  [{ sfdr: 66, resolution: 1, clock: 100e6, points: 8192 }, 27, 12],
])(
  'designs for %j hold at other FCWs, and not with one address bit less',
  (target, accumulatorBits, plainBits) => {
    const { designs, outOfReach } = design(target);
    expect([designs.map(({ technique }) => technique), outOfReach]).toEqual([
      ['plain', 'dither', 'feedforward', 'feedforward2'],
      [],
    ]);
    expect(designs[0].nco).toMatchObject({ accumulatorBits, phaseBits: plainBits });
    expect(designs[0].sfdr).toBeLessThan(6.0206 * plainBits - 3.8);
    for (const { nco, tableBits, sfdr, worstFcw, points } of designs) {
      expect(tableBits).toBe((2 ** (nco.phaseBits - 2) + 1) * nco.amplitudeBits);
      expect(sfdrAt(nco, worstFcw, points)).toBe(sfdr);
      const others = Array.from({ length: 16 }, (_, k) =>
        Math.round((0.02 + 0.0291357 * k) * 2 ** accumulatorBits),
      );
      expect(Math.min(...others.map((fcw) => sfdrAt(nco, fcw, points)))).toBeGreaterThanOrEqual(target.sfdr);
      const smaller = { ...nco, phaseBits: nco.phaseBits - 1, amplitudeBits: 32 };
      const half = 2 ** (accumulatorBits - smaller.phaseBits - 1);
      const hard = [half - 1, half, Math.round(0.6 * half) | 1].map(
        (part) => 2 ** (accumulatorBits - 3) + 2 * half + part,
      );
      expect(Math.min(...hard.map((fcw) => sfdrAt(smaller, fcw, points)))).toBeLessThan(
        target.sfdr + (nco.dither === 'none' ? 0 : 4),
      );
    }
  },
);

test('a target out of reach says what the best is', () => {
  const { designs, outOfReach } = design({ sfdr: 150, resolution: 0.01, clock: 1e6, points: 4096 });
  expect(designs.map(({ technique }) => technique)).toEqual(['feedforward', 'feedforward2']);
  expect(outOfReach[0]).toMatchObject({ technique: 'plain', sfdr: expect.closeTo(6.0206 * 20 - 3.92, 0) });
  expect(() => design({ sfdr: 260, resolution: 0.01, clock: 1e6, points: 4096 })).toThrow(
    /out of reach: the best is (19|20)\d\.\d dB/,
  );
});
