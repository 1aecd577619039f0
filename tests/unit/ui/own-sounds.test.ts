import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readOwnSounds, writeOwnSound } from '../../../src/ui/play/own-sounds.ts';

const STORED = readFileSync(new URL('../../fixtures/sounds-v1.json', import.meta.url), 'utf8');
const [{ name: _name, ...PATCH }] = JSON.parse(STORED).sounds;

function shelfWith(text) {
  const shelf = {
    text,
    getItem: () => shelf.text,
    setItem: (_, next) => Object.assign(shelf, { text: next }),
  };
  return shelf;
}

test('version 1 of the saved sounds opens whole', () => {
  expect(readOwnSounds(shelfWith(STORED))).toMatchObject({ sounds: JSON.parse(STORED).sounds, problems: [] });
});

test('a damaged sound is named, and stays in storage while others come and go', () => {
  const damaged = { name: 'Odd', ...PATCH, level: 9 };
  const shelf = shelfWith(JSON.stringify({ version: 1, sounds: [damaged] }));
  writeOwnSound(shelf, 'New', PATCH);
  expect(readOwnSounds(shelf)).toEqual({
    sounds: [{ name: 'New', ...PATCH }],
    problems: [expect.stringMatching(/"Odd": level must be/)],
  });
  writeOwnSound(shelf, 'New');
  expect(JSON.parse(shelf.text).sounds).toEqual([damaged]);
});

test.each(['{"version": 2, "sounds": []}', '{"version": 1, "sou'])(
  'a list like %s is not written over',
  (text) => {
    const shelf = shelfWith(text);
    expect(() => writeOwnSound(shelf, 'New', PATCH)).toThrow(/^Your saved sounds: /);
    expect(shelf.text).toBe(text);
  },
);
