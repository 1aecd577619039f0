import * as Tone from 'tone';
import { expect, test } from 'vitest';
import { PhasewheelOscillator, PhasewheelSynth } from '../../dist/lib/tone.js';
import { measure } from '../../src/index.ts';
import { modelRender } from '../support/model.ts';

const clock = 48000;
const offline = async (play, seconds = 1) => (await Tone.Offline(play, seconds, 1, clock)).getChannelData(0);
const part = (samples, from) => measure([samples.subarray(from * clock, from * clock + 8192)], { clock });

test('the oscillator starts and stops on the exact sample, with the exact bits', async () => {
  const samples = await offline(() => {
    new PhasewheelOscillator({ frequency: 1728, accumulatorBits: 24, phaseBits: 8, phase: 90 })
      .toDestination()
      .start(0.01)
      .stop(0.02);
  }, 0.03);
  const events = [{ at: 0, fcw: 603980, pcw: 2 ** 22 }];
  const { q } = modelRender({ samples: 480, nco: { accumulatorBits: 24, phaseBits: 8 }, events });
  expect([...samples]).toEqual([...Array(480).fill(0), ...q.map((x) => x / 32768), ...Array(480).fill(0)]);
});

test('ramps, LFOs and the volume reach the oscillator', async () => {
  const ramped = await offline(() => {
    const oscillator = new PhasewheelOscillator('A4').toDestination().start(0);
    oscillator.frequency.rampTo('A5', 0.2, 0.3);
    oscillator.volume.value = -6;
  });
  expect([0, 0.6].map((from) => part(ramped, from).frequency.toFixed(2))).toEqual(['440.00', '880.00']);
  expect(part(ramped, 0.6).level).toBeCloseTo(-6, 1);
  const modulated = await offline(() => {
    const oscillator = new PhasewheelOscillator(3000).toDestination().start(0);
    new Tone.LFO(200, 0.49, 0.51).connect(oscillator.amplitude).start(0);
  });
  expect(part(modulated, 0.5).sfdr).toBeCloseTo(40, 0);
});

test('the synth plays Transport notes on the exact sample, and releases them', async () => {
  const samples = await offline(({ transport }) => {
    const synth = new PhasewheelSynth({ output: 'cos', release: 0.01 }).toDestination();
    transport.schedule((time) => synth.triggerAttackRelease('C4', '8n', time), 0.25);
    transport.start(0);
    synth.triggerAttack(['E4', 'A4'], 0.6).triggerRelease('E4', 0.61).releaseAll(0.9);
  });
  // The ACW is 0 on a note's own sample and rises from the next.
  expect(samples.findIndex((x) => x !== 0)).toBe(0.25 * clock + 1);
  expect([0.3, 0.7].map((from) => part(samples, from).frequency.toFixed(2))).toEqual(['261.63', '440.00']);
  expect(samples.subarray(0.52 * clock, 0.6 * clock).every((x) => x === 0)).toBe(true);
  expect(samples.subarray(0.92 * clock).every((x) => x === 0)).toBe(true);
});

test.each(['default', 'native'])('both sound live on a %s context', async (kind) => {
  if (kind === 'native') Tone.setContext(new AudioContext());
  await Tone.start();
  const ear = new Tone.Waveform(4096);
  const heard = () =>
    Math.round(measure([ear.getValue()], { clock: Tone.getContext().sampleRate }).frequency);
  const oscillator = new PhasewheelOscillator(1000).connect(ear).start();
  await expect.poll(heard, { timeout: 20_000 }).toBe(1000);
  expect(oscillator.state).toBe('started');
  oscillator.dispose();
  const synth = new PhasewheelSynth().connect(ear).triggerAttack('A5');
  await expect.poll(heard, { timeout: 20_000 }).toBe(880);
  synth.dispose();
});
