import { expect, test } from 'vitest';
import { measure } from '../../src/index.ts';
import { sandbox } from '../support/cli.ts';
import { midiFile } from '../support/midi.ts';

test('midi renders notes at their times and tuning, and ends one that was left on', () => {
  const box = sandbox();
  box.write('song.mid', midiFile([[0, 0x90, 69, 127, 96, 69, 0, 0, 81, 127, 96, 0xb0, 7, 127]]));
  const samples = box
    .succeed('midi song.mid --a4 432 -o - --format csv')
    .trim()
    .split('\n')
    .slice(1)
    .map(Number);
  const pitches = [8000, 32000].map(
    (start) => measure([samples.slice(start, start + 8192)], { clock: 48000 }).frequency,
  );
  expect(pitches.map((hertz) => hertz.toFixed(2))).toEqual(['432.00', '864.00']);
  expect(samples.slice(-50)).toEqual(Array(50).fill(0));
});
