import * as Tone from 'tone';
import { expect, onTestFinished, vi } from 'vitest';

/** The stretches that sound, as [from, to] in seconds, to the nearest `step`. A zero crossing is no gap. */
export function spans(samples, rate, step = 0.01) {
  const found = [];
  samples.forEach((sample, n) => {
    if (Math.abs(sample) < 1e-4) return;
    if (found.length === 0 || n - found.at(-1)[1] > 0.004 * rate) found.push([n, n]);
    found.at(-1)[1] = n;
  });
  return found.map((span) => span.map((n) => Number((Math.round(n / rate / step) * step).toFixed(4))));
}

/** Renders through Tone, and gives the stretches that sound in the first second. */
export async function heard(play, seconds = 1) {
  return spans((await Tone.Offline(play, seconds, 1, 32000)).getChannelData(0), 32000);
}

/** Gathers the errors of the promises that nobody handles, for one test. */
export function unhandledRejections() {
  const errors = [];
  const gather = (event) => {
    event.preventDefault();
    errors.push(event.reason);
  };
  addEventListener('unhandledrejection', gather);
  onTestFinished(() => removeEventListener('unhandledrejection', gather));
  return errors;
}

/** Holds back every worklet's loading, for one test. */
export function delayLoading(milliseconds) {
  const { addModule } = Worklet.prototype;
  const spy = vi.spyOn(Worklet.prototype, 'addModule').mockImplementation(async function (...given) {
    await new Promise((resolve) => setTimeout(resolve, milliseconds));
    return addModule.apply(this, given);
  });
  onTestFinished(() => spy.mockRestore());
}

/** A running context for one test, and an analyser that remembers its last four seconds. */
export async function liveEar() {
  const context = new AudioContext({ sampleRate: 8000 });
  onTestFinished(() => context.close());
  const ear = new AnalyserNode(context, { fftSize: 32768 });
  const until = (time) => expect.poll(() => context.currentTime, { timeout: 20_000 }).toBeGreaterThan(time);
  await until(0);
  const lengths = () => {
    const samples = new Float32Array(ear.fftSize);
    ear.getFloatTimeDomainData(samples);
    return spans(samples, 8000, 0.001).map(([from, to]) => to - from);
  };
  return { context, ear, lengths, after: (seconds) => until(context.currentTime + seconds) };
}
