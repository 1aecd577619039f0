import { expect, test } from 'vitest';
import { measure } from '../../../src/index.ts';
import { demoSong } from '../../../src/instrument/demo-song.ts';
import { offlineEngine } from '../../support/engine.ts';

const CLOCK = 48000;
const PURE = { phaseBits: 14, amplitudeBits: 24, accumulatorBits: 32 };
const frequencyOf = ([heard]) => Math.round(measure([heard], { clock: CLOCK }).frequency);
const peakOf = (samples) => samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);

/** The frequencies that the last `count` samples sounded at, in turn. */
function route({ monitor }, count) {
  const { fcw, acw } = monitor.latestWords(count);
  const sounded = [...fcw].filter((_, n) => acw[n] > 0).map((cycles) => Math.round(cycles * CLOCK));
  return sounded.filter((frequency, n) => frequency !== sounded[n - 1]);
}

/** What is left of samples once a steady tone at this frequency is taken out. A click leaves about its own size. */
function largestJolt(samples, frequency) {
  const turn = 2 * Math.cos((2 * Math.PI * frequency) / CLOCK);
  return peakOf(samples.slice(2).map((sample, n) => sample - turn * samples[n + 1] + samples[n]));
}

test('Hop in silence starts the test tone, which hops through the typed channels until it is switched off', async () => {
  const { engine, play } = offlineEngine({ hopChannels: [1000, 2500, 4000], hopDwell: 0.05 });
  engine.keyer.setHop(true);
  await play(4 * 2400);
  expect(route(engine, 4 * 2400)).toEqual([2500, 4000, 1000, 2500]);
  engine.keyer.setHop(false);
  expect(frequencyOf(await play(8192))).toBe(1728);
});

test('a stored Hop starts nothing', async () => {
  const { settings, play } = offlineEngine();
  settings.set({ hop: true });
  expect(peakOf((await play(4096))[0])).toBe(0);
});

test.each(['qpsk', 'rtty', 'room'])('Hop moves a held note at once, in mode %s', async (modemMode) => {
  const { engine, midi, play } = offlineEngine({ modemMode, hopChannels: [1000, 3000], hopDwell: 0.5 });
  midi(0x90, 69, 100);
  expect(frequencyOf(await play(9600).then(() => play(8192)))).toBe(440);
  engine.keyer.setHop(true);
  expect(frequencyOf(await play(8192))).toBe(3000);
  expect(engine.sources.current).toBe('notes');
});

test('a negative test tone hops onto the channels too', async () => {
  const { engine, play } = offlineEngine({ cycles: -0.036, hopChannels: [1000, 3000], hopDwell: 0.5 });
  engine.keyer.setHop(true);
  await play(4096);
  expect(frequencyOf(await play(8192))).toBe(3000);
  engine.keyer.pick(0);
  expect(frequencyOf(await play(8192))).toBe(1000);
});

test.each([
  ['a song', (engine) => engine.song.play('Demo', demoSong())],
  ['a sweep', (engine) => engine.transmitter.sweep()],
  ['an rtty message', (engine) => engine.transmitter.send('RYRYRYRY')],
])('Hop moves %s at once, and leaves it playing', async (_, start) => {
  const fcwAfter = async (hop) => {
    const { engine, play } = offlineEngine({ modemMode: 'rtty', hopChannels: [1500, 3500] });
    start(engine);
    await play(24_000);
    engine.keyer.setHop(hop);
    await play(256);
    return engine.monitor.latestWords(1).fcw[0] * CLOCK;
  };
  expect((await fcwAfter(true)) - (await fcwAfter(false))).toBeCloseTo(2000, 1);
});

test.each([
  ['silence', 1728, () => {}],
  ['the test tone', 1728, ({ engine }) => engine.tone.play()],
  ['a held note', 440, ({ midi }) => midi(0x90, 69, 127)],
])('in ASK from %s, key down is tone and key up is silence, without clicks', async (_, frequency, start) => {
  const rig = offlineEngine({ ...PURE, keying: 'ask' });
  const { engine, play } = rig;
  start(rig);
  expect(peakOf((await play(24_000))[0])).toBe(0);
  const stretches = [];
  for (const down of [true, false, true, false]) {
    engine.keyer.setSpace(down);
    stretches.push((await play(8192 + 128 * stretches.length))[0]);
  }
  const level = peakOf(stretches[0]);
  expect(frequencyOf([stretches[2].subarray(1000)])).toBe(frequency);
  expect([1, 3].map((up) => peakOf(stretches[up].subarray(480)))).toEqual([0, 0]);
  expect(level).toBeGreaterThan(0.1);
  expect(
    largestJolt(
      stretches.flatMap((each) => [...each]),
      frequency,
    ),
  ).toBeLessThan(level / 100);
});

test.each([
  ['during', 20_000],
  ['after', 48_000],
])('Space keys %s a send', async (_, samples) => {
  const { engine, play } = offlineEngine();
  engine.transmitter.send('HELLO');
  await play(samples);
  engine.keyer.setSpace(true);
  await play(2400);
  expect(frequencyOf(await play(8192))).toBe(1728 + 200);
  engine.keyer.setSpace(false);
  expect(frequencyOf(await play(8192))).toBe(1728);
});

test('a digit picks a symbol of the held note, Space adds to it, and a channel past clock/2 is refused', async () => {
  const { engine, settings, midi, play } = offlineEngine({ modemMode: '4fsk', hopChannels: [1000, 30_000] });
  midi(0x90, 69, 100);
  await play(24_000);
  engine.keyer.pick(2);
  engine.keyer.setSpace(true);
  expect(frequencyOf(await play(8192))).toBe(440 + 300 + 200);
  settings.set({ hop: true });
  expect(() => engine.keyer.pick(1)).toThrow(/Channel 1 at/);
  expect(frequencyOf(await play(8192))).toBe(1000 + 200);
});

test('Space keys an arpeggio while its keys are held, and the test tone straight after', async () => {
  const { engine, play, midi } = offlineEngine({ keying: 'ask', arpeggio: 'up' });
  midi(0x90, 69, 100);
  await play(5120);
  engine.keyer.setSpace(true);
  expect(engine.sources.current).toBe('notes');
  engine.keyer.setSpace(false);
  midi(0x80, 69, 0);
  engine.keyer.setSpace(true);
  await play(4096);
  expect(frequencyOf(await play(8192))).toBe(1728);
});
