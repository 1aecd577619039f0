// A/B: two sets of tone settings, of which one is in the page's controls and the other is held.

import { Meter } from '../../analysis/meter.ts';
import { toneRms } from '../../analysis/tone-levels.ts';
import { pickFields, type Values } from '../../core/fields.ts';
import { render } from '../../render/render.ts';
import { type Reading, readings } from '../meter/readings.ts';
import { TONE_FIELDS, TONE_KEYS } from '../state/fields.ts';
import { session } from '../state/session.ts';
import { ncoSettings, settings, toneFcw } from '../state/settings.ts';
import { Store } from '../state/store.ts';
import { carrier } from './carrier.ts';
import { shownClock } from './design-clock.ts';
import { setTrim, withDip } from './output.ts';

type Tone = Values<typeof TONE_FIELDS>;
export type Side = 'A' | 'B';

/** A tone this much quieter than the other is silence, and no level to match. */
const LEAST_TRIM = 0.01;
const MOST_RENDERED = 65_536;

interface Comparison {
  side: Side;
  /** The other side, with its last measurement; null when nothing is being compared. */
  held: { tone: Tone; rms: number; reading: Reading } | null;
  /** What the playing side loses, in dB, to match the quieter one. */
  trim: number;
}

export const comparison = new Store<Comparison>({ side: 'A', held: null, trim: 0 });

function rmsOf(tone: Tone): number {
  return toneRms(ncoSettings(tone), toneFcw(tone));
}

/** For a tone that has not been heard for a whole record: the same samples, rendered here. */
function renderedReading(): Reading {
  const { output } = settings.state;
  const [clock, iq, points] = [shownClock(), output === 'iq', Math.min(settings.state.points, MOST_RENDERED)];
  const nco = ncoSettings();
  const meter = new Meter({ clock, points, iq, fullScale: 2 ** (nco.amplitudeBits - 1) });
  meter.add(render({ samples: points, output, nco, events: [{ at: 0, fcw: toneFcw() }] }));
  return { measurement: meter.measurement(), spectrum: meter.spectrum(), clock, iq, settled: true };
}

function holdCurrent(): NonNullable<Comparison['held']> {
  const tone = pickFields(TONE_FIELDS, settings.state);
  return {
    tone,
    rms: rmsOf(tone),
    reading:
      readings.state.live?.settled && session.state.carrier === 'tone' && !session.state.errorOnly
        ? readings.state.live
        : renderedReading(),
  };
}

function matchLevel(): void {
  const { held } = comparison.state;
  const ratio = held ? held.rms / rmsOf(settings.state) : 1;
  const gain = ratio < 1 && ratio > LEAST_TRIM ? ratio : 1;
  setTrim(gain);
  comparison.set({ trim: 20 * Math.log10(gain) });
}

settings.watch(TONE_KEYS, matchLevel);
// The held spectrum is in the hertz of the clock before.
settings.watch(['designClock'], () => setComparing(false));

/** Starting holds the present settings as A, and leaves the controls to B. */
export function setComparing(on: boolean): void {
  comparison.set(on ? { side: 'B', held: holdCurrent() } : { side: 'A', held: null });
  matchLevel();
}

export async function flipTo(side: Side): Promise<void> {
  if (!comparison.state.held) return setComparing(side === 'B');
  const swap = (): Promise<void> => {
    const { held } = comparison.state;
    if (held && side !== comparison.state.side) {
      comparison.set({ side, held: holdCurrent() });
      settings.set(held.tone);
    }
    return carrier.configured;
  };
  // The phase is kept, so only another shape or level could click.
  const { tone, rms } = comparison.state.held;
  const { waveform, bandLimit } = settings.state;
  const alike =
    tone.waveform === waveform &&
    tone.bandLimit === bandLimit &&
    Math.abs(rms / rmsOf(settings.state) - 1) < 0.005;
  await (alike ? swap() : withDip(swap));
}
