import { fcwToFrequency } from '../../core/words.ts';
import { measureAlongside } from '../meter/live.ts';
import { session } from '../state/session.ts';
import { settings, toneFcw } from '../state/settings.ts';
import { context } from './context.ts';

let running: { oscillator: OscillatorNode; stopMeasuring(): void } | undefined;

function retune(): void {
  const frequency = fcwToFrequency(toneFcw(), context.sampleRate, settings.state.accumulatorBits);
  if (running) running.oscillator.frequency.value = frequency;
}

/** Runs the browser's own OscillatorNode at the test tone's frequency, unheard, and measures it. */
export function setBrowserOscillator(on: boolean): void {
  running?.oscillator.stop();
  running?.stopMeasuring();
  running = undefined;
  if (!on) return;
  const oscillator = new OscillatorNode(context);
  running = { oscillator, stopMeasuring: measureAlongside('browser', oscillator) };
  retune();
  oscillator.start();
}

settings.watch(['cycles', 'accumulatorBits'], retune);
session.watch(['carrier'], ({ carrier }) => carrier !== 'tone' && setBrowserOscillator(false));
