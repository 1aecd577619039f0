// The receiver's checks that take too long for every run.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { demodulate, modulate, render } from '../../src/index.ts';
import { ALL, COHERENT, overTheAir, PACKET, prose, summary } from '../support/air.ts';
import { ROOMS, throughRoom } from '../support/room.ts';
import { tones, withNoise } from '../support/signals.ts';
import { CLOCK, filtered, fist, onTheAir, whistle } from '../support/stations.ts';

const hear = (samples, options) => demodulate(samples, { clock: 48000, ...options });

test.each(COHERENT)('%s survives ±1% of the symbol rate in carrier, with ±200 ppm of clock', (mode) => {
  // 3,000 symbols or more, so that the clock error adds up to over half of one.
  const text = prose(375 * (1 + COHERENT.indexOf(mode)));
  for (const [offset, ppm] of [
    [12, 200],
    [12, -200],
    [-12, 200],
    [-12, -200],
  ]) {
    const options = { mode, baud: 1200 };
    expect(summary(hear(overTheAir(text, options, { offset, ppm, delay: 99.5 }), options))).toEqual([
      [text, 'intact'],
    ]);
  }
});

test('carrier, shift, rate and clock are free', () => {
  const settings = fc.record({
    mode: fc.constantFrom(...PACKET),
    baud: fc.integer({ min: 2000, max: 12_000 }).map((tenths) => tenths / 10),
    shiftInBauds: fc.integer({ min: 7, max: 25 }).map((tenths) => tenths / 10),
    place: fc.integer({ min: 1, max: 99 }),
    clock: fc.constantFrom(32_000, 44_100, 48_000),
    delay: fc.integer({ min: 0, max: 999 }),
  });
  fc.assert(
    fc.property(settings, ({ mode, baud, shiftInBauds, place, clock, delay }) => {
      const shift = baud * shiftInBauds;
      const reach = baud + ({ fsk: 0.5, '4fsk': 1.5, '8fsk': 3.5 }[mode] ?? 0) * shift;
      fc.pre(4 * reach < clock);
      const options = { mode, baud, shift, clock, carrier: reach + ((clock / 2 - 2 * reach) * place) / 100 };
      expect(summary(hear(overTheAir(prose(30), options, { delay }), options))).toEqual([
        [prose(30), 'intact'],
      ]);
    }),
    { seed: 5, numRuns: 100 },
  );
});

// Theory reaches 10^-3 at an Eb/N0 of 6.79 dB for BPSK and QPSK, and of 10.52 dB for 16-QAM.
test.each([
  ['bpsk', 1, 1, 6.79],
  ['qpsk', 2, 1, 6.79],
  ['16qam', 4, 10 / 18, 10.52],
])('%s errs in under 10^-3 of its bits, 1 dB from theory', (mode, bits, power, theory) => {
  const text = prose(12_000);
  const options = { mode, baud: 1200 };
  const noise = Math.sqrt(((power / 2) * 40) / bits / (2 * 10 ** ((theory + 1) / 10)));
  const [{ bytes }] = hear(overTheAir(text, options, { noise, offset: 5 }), options);
  expect(bytes.length).toBe(text.length);
  const errors = bytes.reduce(
    (sum, byte, k) => sum + (byte ^ text.charCodeAt(k)).toString(2).replaceAll('0', '').length,
    0,
  );
  expect(errors / (8 * text.length)).toBeLessThan(1e-3);
  expect(errors).toBeGreaterThan(0);
});

test.each(ALL)('%s finds nothing in silence, noise, rumble or a steady tone', (mode) => {
  const silence = new Float64Array(3 * 16000);
  const [noise] = withNoise([silence], 0.1);
  let sum = 0;
  const rumble = noise.map((sample) => {
    sum = 0.9 * sum + sample;
    return sum;
  });
  const steady = [700, 1000, 1270, 1800].map((hertz) => tones(16000, [[hertz / 16000, -6]])[0]);
  for (const samples of [[], silence, noise, rumble, ...steady])
    expect(hear(samples, { mode, clock: 16000 })).toEqual([]);
});

test.each(['rtty', 'morse'])('%s finds nothing in half a minute of noise through a narrow filter', (mode) => {
  const [noise] = withNoise([new Float64Array(30 * CLOCK)], 0.1);
  expect(hear(filtered(noise, 1500, 250), { mode, clock: CLOCK })).toEqual([]);
});

test('morse is read at 5 words a minute', () => {
  const heard = onTheAir(fist('CQ DE W1AW QRZ 599 K', { wpm: 5, pitch: 450 }), 8);
  expect(hear(heard, { mode: 'morse', clock: CLOCK })).toMatchObject([
    { text: 'CQ DE W1AW QRZ 599 K', doubtful: false, found: { carrier: expect.closeTo(450, -1), wpm: 5 } },
  ]);
});

test('morse is read below the noise, beside a carrier, and through a narrow filter', () => {
  const text = 'CQ DE W1AW QRZ 599 K';
  const late = [...new Float64Array(10 * CLOCK), ...fist(text)];
  for (const heard of [
    onTheAir(fist(text), -3),
    onTheAir(fist(text), 5, whistle(900, 4)),
    filtered(onTheAir(late, 0), 600, 150),
  ])
    expect(summary(hear(heard, { mode: 'morse', clock: CLOCK }))).toEqual([[text, 'unchecked']]);
});

test('one packet mode does not take the packets of another', () => {
  for (const sent of PACKET) {
    const samples = overTheAir('Hello', { mode: sent, clock: 8000 });
    expect(PACKET.filter((mode) => hear(samples, { mode, clock: 8000 }).length > 0)).toEqual([sent]);
  }
});

test.each(ROOMS)('32 bytes cross a room of %j in under 3.5 s, to a 44.1 kHz device 200 ppm off', (room) => {
  const sent = Float64Array.from(render(modulate(prose(32), { mode: 'room' }))[0]);
  expect(sent.length / 48_000).toBeLessThan(3.5);
  const heard = throughRoom(sent, { ...room, clock: 44_100, ppm: room.direct > 0 ? 200 : -200 });
  expect(summary(hear(heard, { mode: 'room', clock: 44_100 }))).toEqual([[prose(32), 'intact']]);
});
