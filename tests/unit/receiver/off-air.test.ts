import { describe, expect, test } from 'vitest';
import { demodulate } from '../../../src/index.ts';
import { planModem } from '../../../src/modulation/modem.ts';
import { Receiver } from '../../../src/receiver/receiver.ts';
import { overTheAir } from '../../support/air.ts';
import { withNoise } from '../../support/signals.ts';
import { CLOCK, filtered, fist, levelled, onTheAir, teleprinter, whistle } from '../../support/stations.ts';

const hear = (samples, mode, options = {}) => demodulate(samples, { mode, clock: CLOCK, ...options });
const textOf = (messages) => messages.map(({ text }) => text).join('');
const vouchedFor = (messages) => messages.filter(({ doubtful }) => !doubtful).map(({ text }) => text);
const near = (value, within) => expect.toSatisfy((found) => Math.abs(found - value) <= within);

describe('rtty', () => {
  const TEXT = 'RYRY GALE WARNING WEST 7 TO 8 LATER';

  test.each([
    [2125, 2295, 45.45, 1.5],
    [1225, 775, 50, 1.5],
    [1275, 1700, 75, 1],
    [2975, 2125, 50, 2],
    [915, 1085, 50, 1],
  ])('finds mark %i Hz, space %i Hz and %d baud, with %d stop bits', (mark, space, baud, stop) => {
    const found = {
      channel: 1,
      carrier: near((mark + space) / 2, 3),
      shift: Math.abs(mark - space),
      baud,
      reverse: mark < space,
    };
    expect(hear(onTheAir(teleprinter(TEXT, { mark, space, baud, stop }), -2), 'rtty')).toMatchObject([
      { text: TEXT, doubtful: false, found },
    ]);
  });

  test.each([
    ['a drift of 8 Hz a second', { drift: 8 }],
    [
      'each tone fading out in turn',
      { gain: (bit, time) => Math.max(0, Math.min(1, 1.2 + (bit ? 1.5 : -1.5) * Math.sin(1.5 * time))) },
    ],
    ['one tone 20 dB down', { gain: (bit) => (bit ? 1 : 0.1) }],
    ['a whistle 14 dB stronger', {}, whistle(1700, 5)],
  ])('reads through %s', (_, station, other = undefined) => {
    expect(textOf(hear(onTheAir(teleprinter(TEXT, station), 6, other), 'rtty'))).toBe(TEXT);
  });

  test('starts in the middle of a character, and waits out long idles', () => {
    const whole = teleprinter(`${TEXT}~K~ 73`);
    for (const bits of [2.5, 4, 5.3])
      expect(textOf(hear(whole.subarray(Math.round((0.4 + bits / 45.45) * CLOCK)), 'rtty'))).toBe(
        `${TEXT.slice(1)}K 73`,
      );
  });

  test('hears a LTRS that is typed alone', () => {
    expect(textOf(hear(onTheAir(teleprinter('CQ DE DL1+<+ABC DL1+<+A'), 15), 'rtty'))).toBe(
      'CQ DE DL1ABC DL1A',
    );
  });

  test('idling on LTRS does not mislead it, even behind an AGC', () => {
    const heard = levelled(filtered(onTheAir(teleprinter(`${'<'.repeat(30)}CQ DE W1AW`), 5), 2210, 500), 0.3);
    expect(hear(heard, 'rtty')).toMatchObject([
      { text: 'CQ DE W1AW', doubtful: false, found: { baud: 45.45, reverse: true } },
    ]);
  });

  test('the part of a character that ends a recording is no new station', () => {
    const whole = teleprinter('CQ CQ DE DDK DDH DDK', { mark: 1925, space: 1475, baud: 50 });
    for (const bits of [4.5, 5, 5.5]) {
      const heard = whole.subarray(0, (0.4 + (16 * 7.5 + bits) / 50) * CLOCK);
      expect(hear(heard, 'rtty').map(({ text }) => text)).toEqual(['CQ CQ DE DDK DDH']);
    }
  });

  test('text too faint to be right is doubtful', () => {
    const messages = hear(onTheAir(teleprinter(TEXT), -8.5), 'rtty');
    expect(textOf(messages)).toContain('WEST');
    expect(textOf(messages)).not.toBe(TEXT);
    expect(vouchedFor(messages)).toEqual([]);
  });

  test('two letters are enough to tell the rate, and a given shift may be less than a baud', () => {
    expect(textOf(hear(teleprinter('OK', { mark: 1925, space: 1075, baud: 75 }), 'rtty'))).toBe('OK');
    expect(textOf(hear(teleprinter(TEXT, { mark: 1515, space: 1485 }), 'rtty', { shift: 30 }))).toBe(TEXT);
  });

  test('finds the next station afresh', () => {
    const both = [...teleprinter(TEXT), ...teleprinter(TEXT, { mark: 1225, space: 775, baud: 50 })];
    expect(hear(onTheAir(both, 5), 'rtty').map(({ text, found }) => [text, found.shift])).toEqual([
      [TEXT, 170],
      [TEXT, 450],
    ]);
  });

  test('a given carrier picks the weaker of two stations', () => {
    const strong = teleprinter(`${TEXT} ON`, { mark: 1085, space: 915 });
    const both = onTheAir(teleprinter(TEXT), 10, (n) => 3 * (strong[n - CLOCK] ?? 0));
    expect(textOf(hear(both, 'rtty'))).toBe(`${TEXT} ON`);
    expect(textOf(hear(both, 'rtty', { carrier: 2160 }))).toBe(TEXT);
  });

  test.each([{ baud: 75 }, { baud: 56 }, { reverse: true }])(
    'nothing passes for good under the wrong %j',
    (options) => {
      const messages = hear(
        onTheAir(teleprinter(TEXT.repeat(2), { mark: 1585, space: 1415 }), 10),
        'rtty',
        options,
      );
      expect(vouchedFor(messages)).toEqual([]);
    },
  );
});

describe('morse', () => {
  const TEXT = 'CQ DE W1AW QRZ 599 K';

  test.each([
    [40, 950, {}],
    [15, 660, { uneven: 0.13 }],
    [25, 800, { uneven: 0.08, dash: 4.2 }],
    [18, 550, { stretch: 7.8 }],
    [20, 700, { stretch: 2.3 }],
    [20, 700, { drift: 4, gain: (time) => 0.6 + 0.4 * Math.cos(time) }],
  ])('finds %i words a minute at %i Hz, with %j', (wpm, pitch, hand) => {
    expect(hear(onTheAir(fist(TEXT, { wpm, pitch, ...hand }), 8), 'morse')).toMatchObject([
      { text: TEXT, doubtful: false, found: { carrier: near(pitch, 6), wpm: near(wpm, wpm / 10) } },
    ]);
  });

  test.each(['E', 'T', '5', 'TTT', 'A B C'])('our own %s is read, though other speeds would fit', (text) => {
    expect(textOf(hear(overTheAir(text, { mode: 'morse', clock: CLOCK }), 'morse'))).toBe(text);
  });

  test('crashes of static around a call are no letters', () => {
    const call = fist('CQ DE W1AW');
    const [noise] = withNoise([new Float64Array(call.length + 2 * CLOCK)], 7, 3);
    const crashes = (n) =>
      [2000, call.length + 1.3 * CLOCK].some((at) => n > at && n < at + 500) ? noise[n] : 0;
    expect(textOf(hear(onTheAir(call, 15, crashes), 'morse'))).toBe('CQ DE W1AW');
  });

  test('reads a transmitter whose dots chirp by 120 Hz', () => {
    expect(textOf(hear(onTheAir(fist('CQ DE W1AW', { wpm: 24, chirp: 120 }), 10), 'morse'))).toBe(
      'CQ DE W1AW',
    );
  });

  test('a fast run of dots is not taken for chirp', () => {
    expect(textOf(hear(overTheAir('HI', { mode: 'morse', baud: 50, clock: CLOCK }), 'morse'))).toBe('HI');
  });

  test('two beeps are doubtful', () => {
    expect(hear(fist('I', { wpm: 24 }), 'morse')).toMatchObject([{ text: 'I', doubtful: true }]);
  });

  test('RTTY does not pass for Morse', () => {
    const messages = hear(onTheAir(teleprinter('THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG'), 10), 'morse');
    expect(vouchedFor(messages)).toEqual([]);
  });
});

test('the strongest tones leave out sidelobes, and keep a weak neighbour', () => {
  const [strong, weak] = [whistle(1234, 1), whistle(1300, 0.02)];
  const samples = new Float64Array(CLOCK).map((_, n) => strong(n) + weak(n));
  const receiver = new Receiver(planModem({ mode: 'qpsk' }, CLOCK), {});
  receiver.add(samples);
  expect(receiver.strongestTones()).toEqual([near(1234, 1), near(1300, 1)]);
});

describe.each(['fsk', '4fsk', 'bpsk', '16qam', 'ook', 'bell103', 'rtty', 'morse'])('%s', (mode) => {
  const sent = (carrier) => overTheAir('CQ DE 73', { mode, carrier, clock: CLOCK }, { noise: 0.02 });

  test('is read 50 Hz from a given carrier', () => {
    for (const carrier of [1950, 2050])
      expect(textOf(hear(sent(carrier), mode, { carrier: 2000 }))).toBe('CQ DE 73');
  });

  test('is found anywhere, on the channel that holds it', () => {
    const signal = sent(2717);
    const [noise] = withNoise([new Float64Array(signal.length)], 1);
    const crosstalk = noise.map((sample, n) => 0.3 * signal[n] + 0.3 * sample);
    expect(hear([noise, crosstalk, signal], mode)).toMatchObject([
      { text: 'CQ DE 73', found: { channel: 3, carrier: near(2717, 10) } },
    ]);
  });
});

test.each([
  ['rtty', teleprinter('THE QUICK BROWN FOX JUMPS OVER'), 'THE QUICK BROWN FOX JUMPS'],
  ['morse', fist('THE QUICK BROWN FOX'), 'THE QUICK BROWN F'],
])('%s hands on text as it arrives, in blocks of any size', (mode, samples, sofar) => {
  const bytes = [];
  const listener = { onLock() {}, onEnd() {}, onBytes: (more) => bytes.push(...more) };
  const receiver = new Receiver(planModem({ mode }, CLOCK), listener);
  for (let from = 0; from < samples.length; from += 128) receiver.add(samples.subarray(from, from + 128));
  expect(Buffer.from(bytes).toString()).toContain(sofar);
});
