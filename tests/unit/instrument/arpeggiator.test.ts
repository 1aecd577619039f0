import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ARPEGGIO_MODES, Arpeggiator } from '../../../src/instrument/arpeggiator.ts';
import { anyMessages, bend, control, listen, off, on } from '../../support/midi.ts';

/** At 120 beats a minute a step is 6,000 samples. */
function setUp(mode, ...messages) {
  const rig = listen();
  const arpeggiator = new Arpeggiator(rig.router);
  arpeggiator.mode = mode;
  const send = (...list) => {
    for (const message of list) arpeggiator.input.receive('keys', message, -1);
  };
  const runTo = (end) => {
    for (; rig.now < end; rig.now += 1000) arpeggiator.advance(rig.now, rig.now + 4000);
  };
  send(...messages);
  const pitches = () => rig.notes().map(({ hertz }) => hertz);
  return { rig, arpeggiator, send, runTo, pitches, notes: rig.notes };
}

const CHORD = [on(69), on(57), on(81)];

test.each([
  ['up', [220, 440, 880, 220, 440]],
  ['down', [880, 440, 220, 880, 440]],
  ['both', [220, 440, 880, 440, 220]],
])('%s plays four steps a beat at exact samples', (mode, pitches) => {
  const { runTo, notes } = setUp(mode, ...CHORD);
  runTo(26_000);
  expect(notes()).toEqual(
    pitches.map((hertz, k) => ({ start: 6000 * k, end: 6000 * k + 4200, hertz, level: 1 })),
  );
});

test('a new tempo takes over at the next step, and a stall brings no burst', () => {
  const { rig, arpeggiator, runTo, notes } = setUp('up', on(69));
  runTo(1000);
  arpeggiator.tempo = 60;
  runTo(16_000);
  rig.now = 100_000;
  runTo(101_000);
  expect(notes().map(({ start }) => start)).toEqual([0, 6000, 18_000, 102_000]);
});

test("each step has its own channel's volume, expression and bend, even if it is already scheduled", () => {
  const { send, runTo, notes } = setUp('up', on(57), on(69, 127, 1));
  runTo(5000);
  send(control(7, 64, 1), control(11, 64, 1), bend(-8192, 1));
  runTo(12_000);
  expect(notes()).toMatchObject([{ level: 1 }, { hertz: 392, level: 0.0645 }, { hertz: 220, level: 1 }]);
});

test("a pedal keeps its own channel's keys in the pattern until it is lifted", () => {
  const { send, runTo, notes } = setUp('up', control(64, 127), on(57), on(69, 127, 1), off(57), off(69, 1));
  runTo(8000);
  send(control(64, 0));
  runTo(30_000);
  expect(notes()).toMatchObject([
    { hertz: 220, end: 4200 },
    { hertz: 220, end: 10_200 },
  ]);
});

test.each([120, 123])('CC %i stops its own channel alone', (number) => {
  const { send, runTo, pitches } = setUp('up', on(57), on(69, 127, 1));
  runTo(1000);
  send(control(number, 0));
  runTo(12_000);
  expect(pitches()).toEqual([220, 440, 440]);
});

test('a key that is up again before the first step still sounds once', () => {
  const { runTo, pitches } = setUp('up', on(69), off(69));
  runTo(20_000);
  expect(pitches()).toEqual([440]);
});

test('held keys go from a chord to a pattern and back, with their volume', () => {
  const { arpeggiator, runTo, notes } = setUp('off', control(7, 64), on(69));
  runTo(1000);
  arpeggiator.mode = 'up';
  runTo(2000);
  arpeggiator.mode = 'off';
  expect(notes().map(({ start, end, level }) => [start, end, level])).toEqual([
    [0, 1000, 0.254],
    [1000, 2000, 0.254],
    [2000, Infinity, 0.254],
  ]);
});

test('whatever is played and switched, nothing sounds once the keys and pedals are up', () => {
  fc.assert(
    fc.property(anyMessages, fc.infiniteStream(fc.nat(11)), (messages, choices) => {
      const { rig, arpeggiator, send, runTo, notes } = setUp('off');
      for (const message of messages) {
        const choice = choices.next().value;
        arpeggiator.mode = ARPEGGIO_MODES[choice] ?? arpeggiator.mode;
        send(message);
        runTo(rig.now + 1000 * (choice % 3));
      }
      for (const n of [0, 1, 9]) send(off(60, n), off(69, n), control(64, 0, n), control(66, 0, n));
      const last = rig.now + 12_000;
      runTo(last + 12_000);
      expect(notes().filter(({ end }) => end > last)).toEqual([]);
    }),
    { seed: 5, numRuns: 200 },
  );
});
