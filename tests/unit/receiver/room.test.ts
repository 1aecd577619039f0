import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { demodulate, modulate, render } from '../../../src/index.ts';
import { Channel } from '../../../src/modulation/channel.ts';
import { prose } from '../../support/air.ts';
import { throughRoom } from '../../support/room.ts';
import { withNoise } from '../../support/signals.ts';

const LOW = { mode: 'room', clock: 16_000 };
const PERIOD = 320;
const sound = (text, options) => Float64Array.from(render(modulate(text, options))[0]);
const summary = (samples, options) => demodulate(samples, options).map(({ text, status }) => [text, status]);

function checkOf(header, bytes) {
  const check = Buffer.alloc(4);
  check.writeUInt32BE(crc32(Buffer.from([header, ...bytes])));
  return check;
}

/** The tones of one frame, from docs/room.md alone. */
function frameTones(header, text) {
  const check = checkOf(header, text);
  let r = 0x9e3779b9n;
  const bits = [...text, ...check].flatMap((byte) => {
    r = BigInt.asUintN(32, r ^ (r << 13n));
    r ^= r >> 17n;
    r = BigInt.asUintN(32, r ^ (r << 5n));
    return [...(byte ^ Number(r >> 24n)).toString(2).padStart(8, '0')].map(Number);
  });
  const coded = [...bits, 0, 0, 0, 0, 0, 0].flatMap((_, n) =>
    [
      [0, 3, 4, 5, 6],
      [0, 1, 3, 4, 6],
    ].map((delays) => delays.reduce((bit, delay) => bit ^ (bits[n - delay] ?? 0), 0)),
  );
  const body = coded
    .map((_, place) => coded[(109 * place) % coded.length])
    .join('')
    .match(/.{4}/g);
  const terms = [header & 15];
  while (terms.length < 8) terms.push(terms.at(-1) < 8 ? 2 * terms.at(-1) : (2 * terms.at(-1)) ^ 19);
  const symbols = [
    3,
    12,
    6,
    9,
    0,
    15,
    5,
    10,
    13,
    2,
    8,
    7,
    14,
    4,
    11,
    1,
    ...terms.map((term) => term ^ (header >> 4)),
  ];
  symbols.push(...body.map((nibble) => Number.parseInt(nibble, 2)));
  while (header & 0x40 && symbols.length % 8) symbols.push(0);
  const gray = Array.from({ length: 16 }, (_, tone) => tone ^ (tone >> 1));
  return symbols.map((symbol, k) => 700 + 800 * ((3 * k) % 8) + 50 * gray.indexOf(symbol));
}

test('the frames are what docs/room.md says, and move only the FCW', () => {
  const text = Buffer.from(prose(70));
  const { events } = modulate(String(text), { mode: 'room' });
  const [first, last] = [text.subarray(0, 64), text.subarray(64)];
  const link = checkOf(0x40 + 63, first).subarray(2);
  const tones = [...frameTones(0x40 + 63, first), ...frameTones(0x80 + 5, [...link, ...last])];
  const fcws = tones.map((hertz, k) => ({ at: 960 * k, fcw: Math.round((hertz * 2 ** 32) / 48_000) }));
  expect(events).toEqual([
    { ...fcws[0], pcw: 0, acw: 65536 },
    ...fcws.slice(1),
    { at: 960 * tones.length, acw: 0 },
  ]);
});

test('a stored transmission stays readable', () => {
  const [samples] = render(
    JSON.parse(readFileSync(new URL('../../fixtures/room-v1.json', import.meta.url), 'utf8')),
  );
  expect(summary(samples, LOW)).toEqual([
    ['Echo is what hopping is for: each band rests while seven others speak. Grüße', 'intact'],
  ]);
});

test('a frame is timed by its direct sound, though its echo goes on growing', () => {
  const room = { rt60: 1, direct: -12, snr: 10, lead: 5000 };
  const [{ text, at }] = demodulate(throughRoom(sound('Hello', { mode: 'room' }), room), {
    mode: 'room',
    clock: 48_000,
  });
  expect(text).toBe('Hello');
  expect(Math.abs(at - room.lead)).toBeLessThan(0.75 * 960);
});

test('the carrier is found, or may be given 50 Hz off', () => {
  const sent = sound('Hello', { ...LOW, carrier: 4321 });
  for (const carrier of [0, 4271, 4371]) {
    const [{ text, found }] = demodulate(sent, { ...LOW, carrier });
    expect([text, found.carrier]).toEqual(['Hello', expect.closeTo(4321, -1)]);
  }
});

test('a lost fifth of a second is corrected, and worse damage is never shown', () => {
  const text = prose(32);
  const dented = (symbols) => sound(text, LOW).fill(0, 60 * PERIOD, (60 + symbols) * PERIOD);
  expect(summary(withNoise([dented(10)], 1000)[0], LOW)).toEqual([[text, 'intact']]);
  expect(summary(withNoise([dented(100)], 1000)[0], LOW)).toEqual([['', 'damaged']]);
});

test('a message that lacks a frame, or goes on with the frame of another, is cut', () => {
  const text = prose(70);
  const whole = sound(text, LOW);
  expect(summary(whole.subarray(0, 304 * PERIOD), LOW)).toEqual([[text.slice(0, 64), 'cut']]);
  expect(summary(whole.subarray(200 * PERIOD), LOW)).toEqual([[text.slice(64), 'cut']]);
  whole.set(sound(prose(70, 2), LOW).subarray(304 * PERIOD), 304 * PERIOD);
  expect(demodulate(whole, LOW).map(({ status }) => status)).toEqual(['cut']);
});

test("the channel's room has the decay and the direct sound that its dial says", () => {
  const channel = Object.assign(new Channel(16_000), { room: 0.6 });
  const click = new Float64Array(16_000).fill(1, 0, 1);
  const response = [0, 1, 2, 3]
    .flatMap((k) => [...channel.pass(click.subarray(4000 * k, 4000 * (k + 1)))])
    .slice(channel.delay);
  const level = (from, to) => 10 * Math.log10(response.slice(from, to).reduce((sum, x) => sum + x * x, 0));
  expect(level(0, 1) - level(1, 16_000)).toBeCloseTo(-6, 0);
  expect(Math.abs(level(200, 1800) - level(5000, 6600) - 30)).toBeLessThan(1);
  expect(level(0, 16_000)).toBeCloseTo(0, 0);
});

test("the channel's room stops QPSK, and lets room through", () => {
  const intact = ['qpsk', 'room'].filter((mode) => {
    const heard = Object.assign(new Channel(16_000), { room: 0.6 }).pass([
      ...sound(prose(32), { ...LOW, mode }),
      ...new Float64Array(1000),
    ]);
    return demodulate(heard, { ...LOW, mode }).some(({ status }) => status === 'intact');
  });
  expect(intact).toEqual(['room']);
});
