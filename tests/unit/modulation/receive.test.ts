import fc from 'fast-check';
import { expect, test } from 'vitest';
import { demodulate, measure } from '../../../src/index.ts';
import { Channel } from '../../../src/modulation/channel.ts';
import { overTheAir, prose } from '../../support/air.ts';
import { tones, withNoise } from '../../support/signals.ts';

const COHERENT = ['bpsk', 'qpsk', '8psk', '16qam'];
const PACKET = [...COHERENT, 'fsk', '4fsk', '8fsk', 'ook', '4ask'];
const CHECKED = [...PACKET, 'room'];
const ALL = [...CHECKED, 'bell103', 'bell202', 'rtty', 'morse'];
const textFor = (mode) => (['rtty', 'morse'].includes(mode) ? 'CQ DE 73, K?' : 'Grüße, 世界 🎛️\n\0\0\0\0');
const hear = (samples, options) => demodulate(samples, { clock: 48000, ...options });
const summary = (messages) => messages.map(({ text, status }) => [text, status]);

test.each(ALL)('%s comes back after any delay, gain and polarity', (mode) => {
  const expected = [[textFor(mode), CHECKED.includes(mode) ? 'intact' : 'unchecked']];
  for (const air of [{}, { delay: 12_345.6, gain: -0.003, noise: 0.0002 }]) {
    expect(summary(hear(overTheAir(textFor(mode), { mode }, air), { mode }))).toEqual(expected);
  }
});

test.each(PACKET)('%s is de-hopped from its seed, and not from another', (mode) => {
  const options = { mode, hop: true, seed: 77 };
  const samples = overTheAir(prose(40), options, { delay: 777.3, gain: -0.2, ppm: 100, noise: 0.01 });
  expect(summary(hear(samples, options))).toEqual([[prose(40), 'intact']]);
  expect(hear(samples, { ...options, seed: 78 })[0].status).not.toBe('intact');
});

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

test('one packet mode does not take the packets of another', () => {
  for (const sent of PACKET) {
    const samples = overTheAir('Hello', { mode: sent, clock: 8000 });
    expect(PACKET.filter((mode) => hear(samples, { mode, clock: 8000 }).length > 0)).toEqual([sent]);
  }
});

test.each(['qpsk', 'fsk', 'ook'])('%s tells apart packets that are cut, damaged and whole', (mode) => {
  const text = prose(60);
  const whole = overTheAir(text, { mode });
  const middle = Math.round(whole.length / 2);
  const dented = whole.slice().copyWithin(middle, middle + 4800, middle + 7200);
  const stream = [...whole.subarray(0, middle), ...new Float64Array(48000), ...dented, ...whole];
  const [cut, damaged, intact] = hear(stream, { mode });
  expect([cut.status, damaged.status, intact.status, intact.text]).toEqual([
    'cut',
    'damaged',
    'intact',
    text,
  ]);
  expect(cut.text).toBe(text.slice(0, Math.max(20, cut.text.length)));
});

test('the channel shifts a tone without an image, and adds the noise that it is asked for', () => {
  const channel = Object.assign(new Channel(48000), { offset: -37, noise: 0.001 });
  const output = channel.pass(tones(70_000, [[0.02, 0]])[0]).subarray(4000);
  const { frequency, sinad } = measure([output], { clock: 48000 });
  expect(frequency).toBeCloseTo(923, 2);
  expect(sinad).toBeCloseTo(10 * Math.log10(0.5 / 0.001 ** 2), 0);
});
