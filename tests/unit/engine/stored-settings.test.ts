import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  formatFragment,
  formatPreset,
  parseFragment,
  readPreset,
} from '../../../src/engine/settings/stored.ts';

const parsePreset = (text) => readPreset(JSON.parse(text));
const fixture = (name) => readFileSync(new URL(`../../fixtures/${name}`, import.meta.url), 'utf8');
const { settings } = JSON.parse(fixture('preset-v1.json'));

test('version 1 presets and links open whole', () => {
  expect(parsePreset(fixture('preset-v1.json'))).toMatchObject(settings);
  expect(parseFragment(fixture('link-v1.txt'))).toMatchObject(settings);
});

test('what a version 1 link leaves out keeps its meaning', () => {
  expect(parseFragment('v=1')).toMatchObject(JSON.parse(fixture('preset-v1-defaults.json')).settings);
});

test('settings survive saving', () => {
  const all = { ...parsePreset(fixture('preset-v1.json')), cycles: 1e-7 };
  expect(parsePreset(formatPreset(all))).toEqual(all);
  const placed = { ...all, workspace: 'learn', lesson: 'dither', ownSettings: { phaseBits: 9 } };
  expect(parseFragment(formatFragment(placed))).toEqual(placed);
});

test.each([
  ['phaseBits=1', /cut short/],
  ['phaseBits=99&v=1', /phaseBits must be a whole number from 2 to 20/],
  ['colour=red&v=1', /unknown key "colour"/],
  ['v=2', /later Phasewheel/],
])('the link %s is refused with the reason', (fragment, reason) => {
  expect(() => parseFragment(fragment)).toThrow(reason);
});
