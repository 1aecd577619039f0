import { expect, test } from 'vitest';
import { Meter } from '../../../src/analysis/meter.ts';
import { Markers } from '../../../src/ui/screen/markers.ts';
import { tones } from '../../support/signals.ts';

test('peak search walks the lines from the strongest down, between bins too, and delta reads their difference', () => {
  const lines = [
    [0.10012, -6],
    [0.3333, -40],
    [0.2, -70],
  ];
  const meter = new Meter({ clock: 1, points: 4096, iq: false });
  meter.add(tones(4096, lines).slice(0, 1));
  const view = [meter.spectrum(), [0, 0.5]];
  const markers = new Markers();
  for (const [frequency, level] of lines) {
    markers.nextPeak(...view);
    expect(markers.marked(view[0])).toEqual({
      frequency: expect.closeTo(frequency, 5),
      level: expect.closeTo(level, 1),
    });
  }
  markers.clear();
  markers.setReference(...view);
  expect(
    markers.describe({ spectrum: view[0], clock: 1, iq: false }, (frequency) => frequency.toFixed(3)),
  ).toBe('M 0.333  −40.0 dBFS   Δ 0.233  −34.0 dB');
});
