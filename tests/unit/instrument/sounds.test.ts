import { expect, test } from 'vitest';
import table from '../../../assets/sounds.json' with { type: 'json' };
import { getSound, listSounds } from '../../../src/index.ts';
import { splitByProgram } from '../../../src/instrument/song-parts.ts';
import { loudness, phraseLoudness, playKeys } from '../../support/loudness.ts';
import { bend, control, notesOf, off, on } from '../../support/midi.ts';
import { tones } from '../../support/signals.ts';

test('the measure reads −3.01 LUFS for a full-scale 997 Hz sine, as BS.1770 says', () => {
  expect(loudness(tones(48000, [[997 / 48000, 0]])[0])).toBeCloseTo(-3.01, 1);
});

test.each(listSounds())('$name is within half a decibel of the common loudness', (sound) => {
  expect(Math.abs(phraseLoudness(sound) + 22)).toBeLessThan(0.5);
});

test.each(listSounds())('$name has no DC', (sound) => {
  const samples = playKeys(sound, [69], 0.5);
  expect(Math.abs(samples.reduce((sum, x) => sum + x) / samples.length)).toBeLessThan(0.002);
});

test('the level scales an FM note without changing its tone', () => {
  const [full, half] = [1, 0.5].map((level) => playKeys({ ...getSound('Brass'), level }, [69], 0.2));
  // One step of the 18-bit mix is 2^−17.
  expect(Math.max(...full.map((x, n) => Math.abs(x / 2 - half[n])))).toBeLessThan(2 ** -15);
});

test('every program picks one sound, and every sound has a program', () => {
  const programs = Array.from({ length: 128 }, (_, program) => program);
  expect(table.flatMap((sound) => sound.programs).sort((a, b) => a - b)).toEqual(programs);
  expect(new Set(programs.map((program) => getSound(program).name)).size).toBe(table.length);
  expect([0, 14, 19, 33].map((program) => getSound(program).name)).toEqual([
    'Electric piano',
    'Bell',
    'Organ',
    'Bass',
  ]);
});

test('a name may be typed loosely, and a wrong one lists the sounds', () => {
  expect(getSound('ELECTRIC_piano')).toEqual(listSounds()[0]);
  expect(() => getSound('tuba')).toThrow(/no sound "tuba"; the sounds are electric-piano, /);
  expect(() => getSound(128)).toThrow(/program must be a whole number from 0 to 127/);
});

test('a note stays with the program that it began under, and every part follows the controllers', () => {
  const messages = [on(71), [0xc0, 9], on(59), bend(-8192), off(71), control(123, 0), [0xff], on(81)].map(
    (bytes, seconds) => ({ seconds, bytes }),
  );
  const parts = splitByProgram({ messages, seconds: 8, warnings: [] }, String);
  expect([...parts].map(([name, song]) => [name, notesOf(song)])).toEqual([
    [
      '0',
      [
        [0, 4, 440],
        [7, 8, 880],
      ],
    ],
    ['9', [[2, 5, 220]]],
  ]);
});
