import * as Tone from 'tone';
import { expect, test } from 'vitest';
import { analyze, compare, measure } from '../../dist/lib/index.js';
import { testWrittenTakes } from '../support/written-takes.ts';

testWrittenTakes();

test('a ToneAudioBuffer is measured and matched as it is', async () => {
  const buffer = await Tone.Offline(
    () => void new Tone.Oscillator(1000).toDestination().start(0),
    0.125,
    2,
    32000,
  );
  for (const meter of [measure, analyze]) expect(meter(buffer).frequency).toBeCloseTo(1000, 2);
  expect(compare(buffer, buffer.get()).equal).toBe(true);
  const sine = Array.from({ length: 4000 }, (_, n) => Math.sin((2 * Math.PI * n) / 32));
  expect(buffer).toMatchSamples(sine, { tolerance: 1e-4 });
});

test('a ToneAudioBuffer that has not loaded, or is disposed, is refused', () => {
  for (const buffer of [
    new Tone.ToneAudioBuffer(),
    Tone.ToneAudioBuffer.fromArray(Float32Array.of(1)).dispose(),
  ]) {
    expect(() => measure(buffer)).toThrow(/^buffer is an empty buffer: .* until it has loaded/);
    expect(() => expect(buffer).not.toMatchSamples([1])).toThrow(/^actual is an empty buffer/);
  }
});
