import type { Mode } from '../modulation/modes.ts';
import type { Phasor } from './local-oscillator.ts';

/** Where each symbol belongs on the I/Q plane. FSK has no such place, so each tone is given a direction. */
export function constellationOf({ points, family }: Mode): Phasor[] {
  return points.map(({ offset, phase, amplitude }) => {
    const turns = family === 'fsk' ? (offset + (points.length - 1) / 2) / Math.max(4, points.length) : phase;
    return { i: amplitude * Math.cos(2 * Math.PI * turns), q: amplitude * Math.sin(2 * Math.PI * turns) };
  });
}
