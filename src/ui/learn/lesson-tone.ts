import type { NcoSettings } from '../../core/settings.ts';
import type { Hertz } from '../../core/words.ts';

/** A tone, given so that what is to be heard in it stays within hearing on any sound card. */
export type LessonTone =
  | { cycles: number }
  | { fcw: number }
  /** With `sawtooth`, a tone near `hertz` whose phase error repeats that many times a cycle. */
  | { hertz: Hertz; sawtooth?: number }
  /** A worst FCW whose one spur lies near this frequency. */
  | { whistle: Hertz };

type Widths = Pick<NcoSettings, 'accumulatorBits' | 'phaseBits'>;

/** In cycles/sample. */
export function cyclesOf(tone: LessonTone, clock: Hertz, { accumulatorBits, phaseBits }: Widths): number {
  const entries = 2 ** phaseBits;
  if ('cycles' in tone) return tone.cycles;
  if ('fcw' in tone) return tone.fcw / 2 ** accumulatorBits;
  if ('whistle' in tone) return 0.5 - (Math.floor((tone.whistle / clock) * entries) + 0.5) / entries;
  const { hertz, sawtooth } = tone;
  if (sawtooth === undefined) return hertz / clock;
  // Each tick passes whole entries and sawtooth × f more, so the largest spurs are at (sawtooth ± 1) × f.
  return Math.max(1, Math.round((hertz / clock) * entries)) / (entries - sawtooth);
}
