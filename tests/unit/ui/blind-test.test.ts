import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { whyNot } from '../../../src/engine/applicability.ts';
import { measure } from '../../../src/index.ts';
import { BlindTest } from '../../../src/ui/learn/blind/blind-test.ts';
import { resultOf } from '../../../src/ui/learn/blind/result.ts';
import { nextBits, ROUNDS, thresholdOf } from '../../../src/ui/learn/blind/staircase.ts';
import { offlineEngine } from '../../support/engine.ts';

beforeEach(() => {
  let state = 2026;
  vi.spyOn(Math, 'random').mockImplementation(() => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  });
});
afterEach(() => vi.restoreAllMocks());

/** The rounds of a listener who hears the difference with this chance, and otherwise guesses. */
function sit(hears) {
  const rounds = [];
  while (rounds.length < ROUNDS) {
    const bits = nextBits(rounds);
    rounds.push({ bits, right: Math.random() < hears(bits) || Math.random() < 1 / 3 });
  }
  return rounds;
}

const results = (sittings, hears) => Array.from({ length: sittings }, () => thresholdOf(sit(hears)));

test('B rises with each right answer until a miss, then with every second, within its limits', () => {
  const after = (answers) => nextBits([...answers].map((answer) => ({ right: answer === 'y' })));
  expect(['', 'yyy', 'yyyn', 'yyyny', 'yyynyy', 'nnn', 'y'.repeat(20)].map(after)).toEqual([
    6, 9, 8, 8, 9, 6, 16,
  ]);
});

// These listeners fade out along a straight line, which is not the curve that the estimate assumes.
test.each([
  [8, 2],
  [10.5, 1],
  [10.5, 4],
  [13, 2],
])('a listener whose hearing fades around %s bits, over %s, is found there', (threshold, fade) => {
  const found = results(200, (bits) => 0.97 * Math.min(1, 0.5 - (bits - threshold) / fade)).filter(Boolean);
  expect(found.length).toBeGreaterThan(185);
  expect(Math.abs(found.reduce((sum, { bits }) => sum + bits - threshold, 0) / found.length)).toBeLessThan(
    0.3,
  );
  expect(
    found.filter(({ low, high }) => low <= threshold && threshold <= high).length / found.length,
  ).toBeGreaterThan(0.8);
});

test('a guesser is seldom given any threshold, and all but never a fine one', () => {
  const found = results(1000, () => 0).filter(Boolean);
  expect(found.length).toBeLessThan(6);
  expect(found.filter(({ bits }) => bits >= 10).length).toBeLessThan(3);
});

test('the result is in bits and dB with its range, or says why there is none', () => {
  const rounds = (hears) =>
    Array.from({ length: ROUNDS }).reduce(
      (past) => [...past, { bits: nextBits(past), right: hears(nextBits(past)) }],
      [],
    );
  const [headline, detail] = resultOf(
    'spurs',
    rounds((bits) => bits <= 10),
  );
  const [, bits, depth] = /([\d.]+) bits, (\d+) dB/.exec(headline);
  expect(Math.abs(bits - 10.5)).toBeLessThan(0.5);
  expect(Math.abs(depth - 6.02 * bits)).toBeLessThan(0.6);
  expect(detail).toMatch(/from [\d.]+ to [\d.]+ bits \(\d+ to \d+ dB\)/);
  expect(
    resultOf(
      'dither',
      rounds(() => true),
    )[0],
  ).toMatch(/over 16 bits/);
  expect(
    resultOf(
      'spurs',
      rounds(() => false),
    )[0],
  ).toBe('No threshold found');
});

test.each([
  ['spurs', 44100],
  ['spurs', 96000],
  ['dither', 48000],
])('%s at %i: one sound in three differs, in nothing but its error', async (kind, clock) => {
  const { engine, settings, device, play } = offlineEngine({ hop: true, waveform: 'square' }, clock);
  const dip = vi.spyOn(device, 'dip');
  const blind = new BlindTest(engine);
  blind.set({ kind });
  await blind.start();
  const places = new Set();
  for (let bits = 6; bits <= 16; bits++) {
    const [readings, shown] = [[], settings.state];
    dip.mockClear();
    for (const sound of [0, 1, 2]) {
      await blind.listen(sound);
      await play(bits === 6 ? 8192 : 256);
      readings.push(measure([(await play(8192))[0]], { clock }));
    }
    expect(dip).toHaveBeenCalledTimes(3);
    expect(settings.state).toEqual(shown);
    for (const { level, frequency } of readings) {
      expect(Math.abs(level - readings[0].level)).toBeLessThan(0.02);
      expect(frequency).toBeCloseTo(readings[0].frequency, 1);
    }
    const plain = readings.map(({ sfdr }) => Math.abs(sfdr - 6.02 * bits) < 0.3);
    const odd = plain.findIndex((each) => plain.indexOf(each) === plain.lastIndexOf(each));
    for (const { frequency } of readings[plain.indexOf(true)].spurs.slice(0, 2)) {
      expect(frequency).toBeGreaterThan(200);
      expect(frequency).toBeLessThan(8000);
    }
    places.add(odd);
    await blind.answer(odd);
    expect(blind.state.rounds.at(-1)).toEqual({ bits, right: true });
  }
  expect(places).toEqual(new Set([0, 1, 2]));
});

test('a note, a change of the tone or another workspace pauses the test, and its last round ends in silence', async () => {
  const { engine, settings, midi } = offlineEngine();
  const blind = new BlindTest(engine);
  await blind.start();
  expect(whyNot(engine, 'digits')).toMatch(/blind test/);
  for (const interrupt of [
    () => midi(0x90, 60, 100),
    () => settings.set({ dither: 'uniform' }),
    () => settings.set({ workspace: 'bench' }),
  ]) {
    interrupt();
    expect([engine.listening.state.disguise, blind.state.playing]).toEqual([null, null]);
    await blind.listen(1);
    expect([engine.sources.current, blind.state.playing]).toEqual(['tone', 1]);
  }
  for (let round = 0; round < ROUNDS; round++) await blind.answer(0);
  expect([blind.state.underWay, engine.sources.current, engine.listening.state.disguise]).toEqual([
    false,
    'off',
    null,
  ]);
});
