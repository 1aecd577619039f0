// Decides what the screen shows, from the readings and from what is being played.
import type { Spur } from '../../analysis/measurement.ts';
import { predictSpurs } from '../../analysis/predict.ts';
import { soundingFcw } from '../engine/carrier.ts';
import { comparison } from '../engine/comparison.ts';
import { shownClock } from '../engine/design-clock.ts';
import { sounding } from '../engine/synth.ts';
import { session } from '../state/session.ts';
import { settings } from '../state/settings.ts';
import { type Reading, readings } from './readings.ts';

const PREDICTED_LINES = 24;

export interface Trace {
  label: string;
  reading: Reading;
  /** Added to every level, in dB. */
  offset: number;
}

export interface Scene {
  clock: number;
  iq: boolean;
  main: Trace | null;
  other: Trace | null;
  /** The reading that the headline figures come from. */
  figures: Reading | null;
  predicted: Spur[];
  /** Whether dither or correction is at work against the predicted lines. */
  treated: boolean;
}

function predictedLines(): Scene['predicted'] {
  const { predictions, waveform, accumulatorBits, phaseBits, output } = settings.state;
  const fcw = session.state.carrier === 'note' && sounding.state.keys.size > 1 ? undefined : soundingFcw();
  if (!predictions || waveform !== 'sine' || fcw === undefined || session.state.keyed.acw === 0) return [];
  return predictSpurs({
    accumulatorBits,
    phaseBits,
    fcw,
    clock: shownClock(),
    output,
    count: PREDICTED_LINES,
  });
}

function otherTrace(): Trace | null {
  const { browser } = readings.state;
  const { held, side } = comparison.state;
  if (browser) return { label: "Browser's oscillator", reading: browser, offset: 0 };
  return held ? { label: `${side === 'A' ? 'B' : 'A'}, held`, reading: held.reading, offset: 0 } : null;
}

export function currentScene(): Scene {
  const { live, carrier, capture } = readings.state;
  if (capture) {
    const { name: label, reading } = capture;
    const { clock, iq } = reading;
    return {
      clock,
      iq,
      main: { label, reading, offset: 0 },
      other: null,
      figures: reading,
      predicted: [],
      treated: false,
    };
  }
  const { errorOnly, errorGain } = session.state;
  const { output, dither, correction } = settings.state;
  const { held, side } = comparison.state;
  const figures = errorOnly ? carrier : live;
  const label = errorOnly
    ? `Error only, heard with ${errorGain} dB of gain`
    : held
      ? `${side}, playing`
      : 'Played samples';
  return {
    clock: shownClock(),
    iq: output === 'iq',
    main: live && { label, reading: live, offset: errorOnly ? -errorGain : 0 },
    other: errorOnly ? null : otherTrace(),
    figures,
    predicted: predictedLines(),
    treated: dither !== 'none' || correction !== 'none',
  };
}

export function watchScene(listener: () => void): void {
  for (const store of [readings, settings, session, comparison, sounding]) store.watch('all', listener);
}
