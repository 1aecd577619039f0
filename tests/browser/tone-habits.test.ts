import * as Tone from 'tone';
import { expect, onTestFinished, test } from 'vitest';
import { PhasewheelOscillator, PhasewheelSynth } from '../../dist/lib/tone.js';
import { heard } from './listen.ts';

const clock = 48000;
const offline = async (play, seconds = 0.1) =>
  (await Tone.Offline(play, seconds, 1, clock)).getChannelData(0);

/** The amplitude at a frequency, over the last 0.05 s. */
function amplitudeAt(samples, hertz) {
  const tail = [...samples.subarray(-2400)];
  const sum = (wave) => tail.reduce((total, x, n) => total + x * wave((2 * Math.PI * hertz * n) / clock), 0);
  return Math.hypot(sum(Math.cos), sum(Math.sin)) / 1200;
}

function made(source) {
  onTestFinished(() => source.dispose());
  return source;
}

test.each([
  { type: 'sine4' },
  { type: 'sawtooth5' },
  { type: 'square' },
  { type: 'triangle', partialCount: 3 },
  { type: 'custom', partials: [1, 0, 0.5] },
])("%j has the harmonics of Tone's oscillator, and its description", async (shape) => {
  const [ours, theirs] = [[], []];
  for (const [found, Source] of [
    [ours, PhasewheelOscillator],
    [theirs, Tone.Oscillator],
  ]) {
    const samples = await offline(() => {
      const { type, baseType, partialCount, partials } = new Source({ frequency: 500, ...shape })
        .toDestination()
        .start(0);
      found.push(type, baseType, partialCount, ...partials);
    });
    found.push(...[2, 3, 4, 5, 6, 7].map((k) => amplitudeAt(samples, 500 * k) / amplitudeAt(samples, 500)));
  }
  expect(ours).toEqual(theirs.map((each) => (typeof each === 'number' ? expect.closeTo(each, 2) : each)));
});

test("Tone's names for the waveform and the NCO's stay in step", async () => {
  const oscillator = made(new PhasewheelOscillator(Tone.Frequency('A5'), 'sine3'));
  expect(oscillator.get()).toMatchObject({
    frequency: 880,
    waveform: { harmonics: [1, 1, 1] },
    partialCount: 3,
  });
  oscillator.baseType = 'square';
  expect(oscillator.type).toBe('square3');
  oscillator.partials = [1, 0.5];
  oscillator.partialCount = 3;
  expect([oscillator.type, oscillator.partials]).toEqual(['custom', [1, 0.5, 0]]);
  await oscillator.configure({ waveform: 'saw', bandLimit: false });
  expect([oscillator.type, oscillator.partials]).toEqual(['sawtooth', []]);
  expect(oscillator.set({ type: 'square' }).get()).toMatchObject({ waveform: 'square', bandLimit: false });
  expect(
    made(new PhasewheelOscillator({ ...made(new PhasewheelOscillator()).get(), type: 'square' })).get(),
  ).toMatchObject({
    waveform: 'square',
    bandLimit: true,
  });
});

test('what get gives makes a copy, and a bad set changes nothing', () => {
  const oscillator = made(
    new PhasewheelOscillator({
      type: 'sawtooth8',
      detune: 5,
      phase: 30,
      volume: -6,
      mute: true,
      phaseBits: 7,
    }),
  );
  const synth = made(
    new PhasewheelSynth({
      oscillator: { type: 'square' },
      envelope: { attack: '8n' },
      maxPolyphony: 3,
      detune: 7,
    }),
  );
  expect(oscillator.get()).toMatchObject({ volume: expect.closeTo(-6), mute: true, phase: 30, phaseBits: 7 });
  expect(synth.get()).toMatchObject({
    attack: 0.25,
    envelope: { attack: 0.25 },
    voices: 3,
    waveform: 'square',
  });
  for (const source of [oscillator, synth]) {
    const before = JSON.parse(JSON.stringify(source.get()));
    const copy = { ...before, volume: expect.closeTo(before.volume) };
    expect(made(new source.constructor(before)).get()).toEqual(copy);
    expect(made(new source.constructor()).set(before).get()).toEqual(copy);
    expect(() => source.set({ detune: 50, phaseBits: 99 })).toThrow(/phaseBits/);
    expect(() => source.set({ phaseBits: 9, detune: 'high' })).toThrow(/^detune/);
    expect(() => source.set({ volume: -1, type: 'fatsawtooth' })).toThrow(/^type/);
    expect(() => source.set({ colour: 'red' })).toThrow(/unknown key "colour"/);
    expect(source.get()).toEqual(before);
  }
  expect(() => synth.set({ envelope: { attackCurve: 'bounce' } })).toThrow(/attackCurve/);
  expect(() => new PhasewheelSynth(Tone.MembraneSynth)).toThrow(/only be Tone.Synth/);
  expect(made(new PhasewheelSynth(Tone.Synth, new Tone.PolySynth().get())).envelope).toEqual({
    attack: 0.005,
    decay: 0.1,
    sustain: 0.3,
    release: 1,
  });
});

test('assigning to phase sets the signal, and asArray shows the samples that are played', async () => {
  let preview;
  const samples = await offline(async () => {
    const oscillator = new PhasewheelOscillator({ frequency: 375, phaseBits: 5 }).toDestination().start(0);
    oscillator.phase = 30;
    oscillator.phase += 60;
    expect([oscillator.phase.value, oscillator.getInitialValue()]).toEqual([90, 32767 / 32768]);
    preview = await oscillator.asArray(256);
  });
  expect(samples[0]).toBe(32767 / 32768);
  expect(samples.subarray(0, 256)).toEqual(preview);
});

test('mute, partials of zero and an amplitude of zero are silent, and can be undone', async () => {
  const playing = (options) => new PhasewheelOscillator(options).toDestination().start(0);
  const silent = await heard(() => {
    for (const options of [{ mute: true }, { partials: [0, 0] }, { amplitude: 0 }, { volume: -Infinity }])
      playing(options);
    new PhasewheelSynth().toDestination().triggerAttack('A4', 0).mute = true;
  });
  expect(silent).toEqual([]);
  const samples = await offline(() => {
    playing({ frequency: 1000, volume: -6, mute: true }).mute = false;
    playing({ frequency: 2000, partials: [0] }).type = 'sine';
  });
  expect([1000, 2000].map((hertz) => amplitudeAt(samples, hertz).toFixed(2))).toEqual(['0.50', '1.00']);
});

test('offline, set acts from its own time on', async () => {
  const found = await heard((context) => {
    const oscillator = new PhasewheelOscillator().toDestination().start(0);
    context.setTimeout(() => oscillator.set({ amplitude: 0 }), 0.3);
  });
  expect(found).toEqual([[0, 0.3]]);
});

test('syncFrequency follows the tempo, and onstop is called for each stop that takes place', async () => {
  const stops = [];
  const samples = await offline((context) => {
    new PhasewheelOscillator(500).toDestination().start(0).syncFrequency();
    context.transport.bpm.value *= 2;
    const onstop = (source) => stops.push([source.state, Math.round(100 * context.now())]);
    new PhasewheelOscillator({ onstop }).start(0).stop(0.02).restart(0.01).stop(0.04).start(0.06).stop(0.08);
  });
  expect(amplitudeAt(samples, 1000)).toBeCloseTo(1, 2);
  expect(stops).toEqual([
    ['stopped', 4],
    ['stopped', 8],
  ]);
});

test('the envelope, detune and maxPolyphony are heard, and activeVoices counts notes until they have faded', async () => {
  const counts = [];
  const samples = await offline((context) => {
    const synth = new PhasewheelSynth({ envelope: { decay: 0.01, release: 0.1 } }).toDestination();
    synth.envelope.sustain = 0.5;
    synth.maxPolyphony = 2;
    synth.triggerAttackRelease(300, 0.1, 0.1).triggerAttack([1000, 2000, 3000], 0.4);
    context.setTimeout(() => synth.set({ detune: -1200 }), 0.45);
    for (const time of [0.05, 0.15, 0.25, 0.35, 0.45])
      context.setTimeout(() => counts.push(synth.activeVoices), time);
  }, 0.6);
  expect(counts).toEqual([0, 1, 1, 0, 2]);
  expect([500, 1000, 1500].map((hertz) => amplitudeAt(samples, hertz).toFixed(3))).toEqual([
    '0.000',
    '0.125',
    '0.125',
  ]);
});

test("given Tone.Synth as its voice, the synth is as loud as PolySynth's", async () => {
  const level = async (Source) =>
    amplitudeAt(await offline(() => new Source(Tone.Synth).toDestination().triggerAttack(500, 0), 0.3), 500);
  expect(await level(PhasewheelSynth)).toBeCloseTo(await level(Tone.PolySynth), 2);
});
