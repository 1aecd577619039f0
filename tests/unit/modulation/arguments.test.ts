import { expect, test } from 'vitest';
import { demodulate, InputError, modulate, render, sweep } from '../../../src/index.ts';

const CLOCK = { clock: 8000 };
const sparse = (last) => Object.assign(new Array(2), { 1: last });

function refusal(call) {
  try {
    call();
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error.message;
  }
  return 'accepted';
}

const CALLS = {
  modulate: (options) => modulate('E', options),
  sweep: (options) => sweep(options),
  demodulate: (options) => demodulate([0], options),
};
const NUMBERS = ['carrier', 'shift', 'baud', 'channelCount', 'dwell', 'seed', 'clock'];
const MODEM = [...NUMBERS, 'mode', 'hop', 'channels', 'shape', 'reverse', 'unshift'];
const KEYS = {
  modulate: [...MODEM, 'output', 'acw'],
  sweep: ['from', 'to', 'seconds', 'log', 'step', 'clock', 'output', 'acw'],
  demodulate: MODEM,
};

test.each(Object.keys(CALLS))('%s names the option that is wrong', (name) => {
  const call = CALLS[name];
  for (const options of [null, 5, Number.NaN, 'fsk', [], () => {}, 5n, true])
    expect(refusal(() => call(options))).toMatch(/^options must be an object, not /);
  for (const key of KEYS[name])
    for (const value of [null, Number.NaN, Infinity, '5', ['5'], {}, () => {}, 5n, Symbol()])
      expect(refusal(() => call({ ...CLOCK, [key]: value }))).toContain(`${key} must be`);
  expect(refusal(() => call({ sampleRate: 8000 }))).toMatch(/unknown key "sampleRate"; the keys are .*clock/);
});

test.each([
  [() => demodulate([0]), 'options must be an object, not undefined'],
  [() => demodulate([0], { mode: 'fsk' }), 'clock must be a number'],
  [() => demodulate([0, Number.NaN], CLOCK), 'NaN or an infinite value at index 1'],
  [() => demodulate([0, 1n], CLOCK), 'which is no number, at index 1'],
  [() => demodulate([0, 0, null], CLOCK), 'the samples hold null, which is no number, at index 2'],
  [() => modulate('E', { channels: sparse(1000) }), 'options.channels must be a list'],
  [() => modulate('E', { nco: null }), 'nco must be an object, not null'],
  [() => sweep({ nco: { phaseBits: '8' } }), 'nco.phaseBits must be'],
  [() => sweep({ from: 1e-320, log: true }), 'a logarithmic sweep cannot reach 0 Hz'],
])('%# is refused with its reason', (call, reason) => {
  expect(refusal(call)).toContain(reason);
});

test('a text must be a string', () => {
  for (const text of [undefined, null, 5, ['E'], Object.create(null), () => {}, 5n, Symbol()])
    for (const mode of ['qpsk', 'morse'])
      expect(refusal(() => modulate(text, { mode }))).toMatch(/^the text must be a string, not /);
});

test('samples must be channels of numbers', () => {
  const lengths = [Number.NaN, -1, 1.5, Infinity].map((length) => ({ length }));
  const lists = [['0'], new BigInt64Array(1), [[0], null], [[0], [0, 0]], Object.assign([[0]], { 2: [0] })];
  for (const samples of [undefined, null, 5, '', 'E', {}, () => {}, 5n, ...lengths, ...lists])
    expect(refusal(() => demodulate(samples, CLOCK))).toMatch(/^samples must be one channel of numbers/);
});

test('any array-like is a channel, and options may be inherited or left undefined', () => {
  const options = Object.assign(Object.create(CLOCK), { mode: 'fsk', carrier: undefined });
  const [samples] = render(modulate('E', options));
  for (const given of [samples, [...samples], [samples], { ...samples, length: samples.length }])
    expect(demodulate(given, options)).toMatchObject([{ text: 'E', status: 'intact' }]);
});
