import { expect, test } from 'vitest';
import { peakColumns } from '../../../src/ui/screen/peak-columns.ts';

test.each([false, true])('a spur of one bin is never lost (logarithmic: %s)', (logarithmic) => {
  for (const bin of [20, 21, 777, 31_415, 65_535, 65_536]) {
    const levels = new Float32Array(65_537).fill(-120).with(bin, -60);
    const points = peakColumns({ firstFrequency: 0, binWidth: 1, levels }, 20, 65_536, 300, logarithmic);
    expect(points.frequencies[points.levels.indexOf(-60)]).toBe(bin);
    expect(points.levels.length).toBeLessThanOrEqual(302);
  }
});
