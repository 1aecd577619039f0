import { expect, test } from 'vitest';
import { defaultsOf } from '../../../src/base/fields.ts';
import { resolveSettings } from '../../../src/core/settings.ts';
import { buildDatapath } from '../../../src/core/waveform-table.ts';
import { measure } from '../../../src/index.ts';
import { MidiRouter } from '../../../src/instrument/midi-router.ts';
import { Synth } from '../../../src/instrument/synth.ts';
import { settingEvents, VoiceEvent } from '../../../src/instrument/voice-events.ts';
import { VOICE_FIELDS } from '../../../src/instrument/voice-settings.ts';
import { modelRender } from '../../support/model.ts';

const clock = 48000;
const on = (at, key, velocity = 127, channel = 0) => [at, 0x90 + channel, key, velocity];
const off = (at, key, channel = 0) => [at, 0x80 + channel, key, 0];
const control = (at, number, value, channel = 0) => [at, 0xb0 + channel, number, value];
const peakOf = (samples) => samples.reduce((top, x) => Math.max(top, Math.abs(x)), 0);
const steepest = (samples) => peakOf(samples.subarray(1).map((x, n) => x - samples[n]));
const tail = (samples) => measure([samples.subarray(-8192)], { clock, fullScale: 32767 });

function play(messages, { voices = {}, nco = {}, block = 128, length = 24000 } = {}) {
  const synth = new Synth(buildDatapath(resolveSettings(nco)), clock);
  const apply = (event) => synth.apply(Float64Array.from(event));
  const router = new MidiRouter(clock, apply);
  settingEvents(0, { ...defaultsOf(VOICE_FIELDS), ...voices }).forEach(apply);
  const mix = new Float64Array(length);
  for (let from = 0; from < length; ) {
    for (const [at, ...bytes] of messages) if (at === from) router.receive('test', bytes, at);
    const to = Math.min(length, from + block, ...messages.map(([at]) => at).filter((at) => at > from));
    synth.render(null, mix, from, to);
    from = to;
  }
  return mix;
}

test('a held note is exactly the model of one NCO', () => {
  const { q } = modelRender({ samples: 900, events: [{ at: 0, fcw: Math.round((440 / clock) * 2 ** 32) }] });
  expect([...play([on(100, 69)]).subarray(500, 1000)]).toEqual(q.slice(400));
});

test('the output does not depend on the block size', () => {
  const messages = [on(3, 60), on(77, 64, 50), control(500, 1, 90), off(901, 60), on(1500, 67)];
  const options = { nco: { dither: 'triangular' }, voices: { voices: 2, sustain: 0.4 }, length: 6000 };
  expect(play(messages, { ...options, block: 7 })).toEqual(play(messages, { ...options, block: 4096 }));
});

test('velocity, sustain level and volume scale the note', () => {
  const level = 0.5 * (64 / 127) * (100 / 127) ** 2;
  expect(tail(play([on(0, 69, 64), control(50, 7, 100)], { voices: { sustain: 0.5 } })).level).toBeCloseTo(
    20 * Math.log10(level),
    1,
  );
});

test('256 voices in phase never clip', () => {
  const chord = Array.from({ length: 256 }, (_, k) => on(k < 128 ? 0 : 999, 40 + (k >> 4), 127, k & 15));
  const peak = peakOf(play(chord, { voices: { voices: 256 }, nco: { waveform: 'square' }, length: 4000 }));
  expect(peak).toBeLessThan(4 * 32768);
  expect(peak).toBeGreaterThan(3.9 * 32768);
});

test('each voice has its own dither, so two in unison gain 3 dB of SINAD', () => {
  const sinad = (messages) => tail(play(messages, { nco: { phaseBits: 8, dither: 'uniform' } })).sinad;
  expect(sinad([on(0, 69), on(0, 69, 127, 1)]) - sinad([on(0, 69)])).toBeCloseTo(3, 0);
});

test.each([
  { voices: 1, attack: 0, release: 0 },
  { mono: true, glide: 0.02 },
])('starts, steals and releases do not click with %o', (voices) => {
  const mix = play([on(0, 45), on(2111, 48), off(5003, 48), off(7001, 45)], { voices });
  // The slope of a 131 Hz sine is 1.7% a sample, and a 3 ms fade adds 0.7%.
  expect(steepest(mix) / 32767).toBeLessThan(0.035);
  expect(peakOf(mix.subarray(12000))).toBe(0);
});

test.each([
  ['mono falls back to the key still held', [on(0, 69), on(500, 72), off(4000, 72)], 440, { mono: true }],
  ['the pedal holds a note', [control(0, 64, 127), on(0, 69), on(99, 69, 0)], 440],
  [
    'lifting the pedal keeps held keys',
    [control(0, 64, 127), on(0, 60), on(0, 69), off(99, 60), control(200, 64, 0)],
    440,
  ],
  [
    'a pedal holds its own channel only',
    [control(0, 64, 127), on(0, 60, 99, 1), on(0, 69), off(99, 60, 1)],
    440,
  ],
  ['bend spans two semitones', [on(0, 71), [9, 0xe0, 0, 0]], 440],
  [
    'RPN 0 sets its range',
    [control(0, 101, 0), control(0, 100, 0), control(0, 6, 12), on(0, 81), [9, 0xe0, 0, 0]],
    440,
  ],
  ['other messages are ignored', [on(0, 69), [5, 0xf8], [6, 0xfe], [7, 0xf0, 1, 2, 0xf7]], 440],
])('%s', (_, messages, frequency, voices = {}) => {
  expect(tail(play(messages, { voices })).frequency).toBeCloseTo(frequency, 2);
});

test('a glide passes through the pitches between', () => {
  // Halfway through an octave's glide lies the tritone.
  const mix = play([on(0, 69), on(1000, 81)], { voices: { mono: true, glide: 0.4 } }).subarray(
    10_300,
    10_900,
  );
  expect(Math.abs(measure([mix], { clock }).frequency - 440 * Math.SQRT2)).toBeLessThan(2);
});

test('a chord held while mono is switched on can still be released', () => {
  const toMono = settingEvents(0, { ...defaultsOf(VOICE_FIELDS), mono: true });
  const synth = new Synth(buildDatapath(resolveSettings()), clock);
  const start = (id, hertz) => [0, VoiceEvent.start, id, hertz / clock, 1];
  const release = (id) => [0, VoiceEvent.release, id, 0, 0];
  const chord = [...settingEvents(0, defaultsOf(VOICE_FIELDS)), start(1, 300), start(2, 350)];
  for (const event of [...chord, ...toMono, start(3, 440), release(1), release(2)])
    synth.apply(Float64Array.from(event));
  const mix = new Float64Array(24000);
  synth.render(null, mix, 0, mix.length);
  expect(tail(mix).frequency).toBeCloseTo(440, 2);
});

test('the mod wheel adds vibrato, all-notes-off releases, and all-sound-off cuts', () => {
  expect(tail(play([on(0, 69), control(9, 1, 127)])).status).toBe('unsteady');
  expect(tail(play([on(0, 69), control(999, 123, 0)])).status).toBe('silent');
  expect(
    tail(play([control(0, 64, 127), on(0, 69), control(999, 120, 0)], { voices: { release: 9 } })).status,
  ).toBe('silent');
});
