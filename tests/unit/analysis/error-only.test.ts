import { expect, test } from 'vitest';
import { CarrierNotch } from '../../../src/analysis/carrier-notch.ts';
import { tracedNco, traceSample } from '../../../src/analysis/nco-trace.ts';
import { periodogramFor } from '../../../src/analysis/periodogram.ts';
import { errorGain } from '../../../src/analysis/tone-levels.ts';
import { resolveSettings } from '../../../src/core/settings.ts';
import { sineTable } from '../../../src/core/table.ts';
import { render } from '../../../src/render/render.ts';

const POINTS = 32768;
const peakOf = (values) => values.reduce((top, x) => Math.max(top, Math.abs(x)), 0);

test.each([
  [{}, 603980],
  [{}, 0x098000],
  [{}, 20011],
  [{ dither: 'uniform' }, 603980],
  [{ dither: 'uniform', ditherAmount: 0.5 }, 603980],
  [{ phaseBits: 12, amplitudeBits: 24, correction: 'feedforward2' }, 348477],
])('with %o and FCW %i the carrier ends 20 dB below the strongest spur, at a safe level', (changes, fcw) => {
  const nco = resolveSettings({ accumulatorBits: 24, phaseBits: 8, ...changes });
  const [sin] = render({ samples: 3 * POINTS, nco, events: [{ at: 0, fcw }] });
  const heard = Float32Array.from(sin, (x) => x / 2 ** (nco.amplitudeBits - 1));
  const notch = new CarrierNotch();
  notch.tune(fcw / 2 ** 24, 10 ** (errorGain(nco, fcw) / 20));
  notch.process(heard, heard);
  const powers = periodogramFor(POINTS).powers([heard.subarray(-POINTS)]);
  expect(powers[Math.round((fcw / 2 ** 24) * POINTS)] / peakOf(powers)).toBeLessThan(0.01);
  expect(peakOf(heard)).toBeGreaterThan(0.1);
  expect(peakOf(heard)).toBeLessThan(0.7);
});

test('a jump in the carrier is muted rather than amplified', () => {
  const heard = Float32Array.from({ length: 9000 }, (_, n) =>
    Math.sin(2 * Math.PI * 0.036 * n + (n > 4000 ? 2 : 0)),
  );
  const notch = new CarrierNotch();
  notch.tune(0.036, 1000);
  notch.process(heard, heard);
  expect(peakOf(heard)).toBeLessThan(0.01);
});

test('a trace shows the kept bits as the address and the dropped bits as the error', () => {
  const settings = resolveSettings({ accumulatorBits: 8, phaseBits: 4 });
  const nco = tracedNco(settings, sineTable(settings));
  nco.write({ fcw: 37 });
  for (let n = 0; n < 20; n++) {
    const phase = (37 * n) % 256;
    expect(traceSample(nco)).toMatchObject({ phase, address: phase >> 4, error: (phase & 15) / 16 });
  }
});
