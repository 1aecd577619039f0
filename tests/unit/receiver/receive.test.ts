import { expect, test } from 'vitest';
import { demodulate, measure } from '../../../src/index.ts';
import { Channel } from '../../../src/modulation/channel.ts';
import { ALL, CHECKED, overTheAir, PACKET, prose, summary } from '../../support/air.ts';
import { tones, withNoise } from '../../support/signals.ts';

const textFor = (mode) => (['rtty', 'morse'].includes(mode) ? 'CQ DE 73, K?' : 'Grüße, 世界 🎛️\n\0\0\0\0');
const hear = (samples, options) => demodulate(samples, { clock: 48000, ...options });

test.each(ALL)('%s comes back after any delay, gain and polarity', (mode) => {
  const expected = [[textFor(mode), CHECKED.includes(mode) ? 'intact' : 'unchecked']];
  const options = { mode, clock: 16_000 };
  for (const air of [{}, { delay: 4115.2, gain: -0.003, noise: 0.0001 }]) {
    expect(summary(hear(overTheAir(textFor(mode), options, air), options))).toEqual(expected);
  }
});

test.each(PACKET)('%s is de-hopped from its seed, and not from another', (mode) => {
  const options = { mode, hop: true, seed: 77, clock: mode === '8fsk' ? 32_000 : 24_000 };
  const samples = overTheAir(prose(40), options, { delay: 777.3, gain: -0.2, ppm: 100, noise: 0.01 });
  expect(summary(hear(samples, options))).toEqual([[prose(40), 'intact']]);
  expect(hear(samples, { ...options, seed: 78 })[0].status).not.toBe('intact');
});

test.each(ALL)('%s finds nothing in no samples, or in half a second of noise', (mode) => {
  for (const samples of [[], withNoise([new Float64Array(8000)], 0.1)[0]])
    expect(hear(samples, { mode, clock: 16_000 })).toEqual([]);
});

test.each(['qpsk', 'fsk', 'ook'])('%s tells apart packets that are cut, damaged and whole', (mode) => {
  const text = prose(60);
  const whole = overTheAir(text, { mode, clock: 12_000 });
  const middle = Math.round(whole.length / 2);
  const dented = whole.slice().copyWithin(middle, middle + 1200, middle + 1800);
  const stream = [...whole.subarray(0, middle), ...new Float64Array(12_000), ...dented, ...whole];
  const [cut, damaged, intact] = hear(stream, { mode, clock: 12_000 });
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
