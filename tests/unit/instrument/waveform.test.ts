import { expect, test } from 'vitest';
import { cycleOf, readWavetable } from '../../../src/formats/wavetables/reader.ts';
import { frequencyToFcw, measure, render } from '../../../src/index.ts';
import { tones, wavFile } from '../../support/signals.ts';

const clock = 48000;
const play = (nco, frequency) =>
  measure(render({ samples: 65536, nco, events: [{ at: 0, fcw: frequencyToFcw(frequency, clock, 32) }] }), {
    clock,
  });

test.each([
  ['saw', 2, 1 / 2],
  ['square', 3, 1 / 3],
  ['triangle', 3, 1 / 9],
  [{ harmonics: [1, 0, 0, 0.2] }, 4, 0.2],
  [
    cycleOf(
      readWavetable(
        wavFile(
          tones(600, [
            [1 / 600, -6],
            [5 / 600, -26],
          ])[0],
        ),
      ),
    ),
    5,
    0.1,
  ],
])('waveform %# has its strongest overtone where theory puts it', (waveform, harmonic, amplitude) => {
  for (const bandLimit of [false, true]) {
    const { frequency, spurs } = play({ waveform, bandLimit }, 261.63);
    expect(frequency).toBeCloseTo(261.63, 1);
    expect(spurs[0].frequency).toBeCloseTo(harmonic * 261.63, 0);
    expect(spurs[0].level).toBeCloseTo(20 * Math.log10(amplitude), 1);
  }
});

test('the band limit takes the aliases of a saw at C7 below −80 dBc', () => {
  const worstAlias = (bandLimit) => {
    const { spurs } = play({ waveform: 'saw', bandLimit, correction: 'feedforward' }, 2093);
    return (
      spurs.find(({ frequency }) => Math.abs(frequency / 2093 - Math.round(frequency / 2093)) > 0.01)
        ?.level ?? -300
    );
  };
  expect(worstAlias(false)).toBeCloseTo(20 * Math.log10(1 / 12), 0);
  expect(worstAlias(true)).toBeLessThan(-80);
});

test('quarter storage refuses a wave without the symmetry', () => {
  expect(() => play({ waveform: 'saw', storage: 'quarter' }, 440)).toThrow(
    /quarter-wave symmetry, and a saw lacks it/,
  );
});
