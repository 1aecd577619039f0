import type { Mode } from '../modulation/modes.ts';

/** The tone i·sin + q·cos. */
export interface Phasor {
  i: number;
  q: number;
}

/** `a` times the conjugate of `b`: its angle is how far `a` leads. */
export function relativeTo(a: Phasor, b: Phasor): Phasor {
  return { i: a.i * b.i + a.q * b.q, q: a.q * b.i - a.i * b.q };
}

export const angleOf = ({ i, q }: Phasor): number => Math.atan2(q, i);
export const powerOf = ({ i, q }: Phasor): number => i * i + q * q;
export const magnitudeOf = (phasor: Phasor): number => Math.sqrt(powerOf(phasor));
export const scaled = ({ i, q }: Phasor, gain: number): Phasor => ({ i: i * gain, q: q * gain });
export const unitAt = (radians: number): Phasor => ({ i: Math.cos(radians), q: Math.sin(radians) });

export function phasorSum(phasors: Phasor[]): Phasor {
  return phasors.reduce((a, b) => ({ i: a.i + b.i, q: a.q + b.q }), { i: 0, q: 0 });
}

/** Where each symbol belongs on the I/Q plane. FSK's tones are given directions, at most 90° apart. */
export function constellationOf({ points, family }: Mode): Phasor[] {
  return points.map(({ offset, phase, amplitude }) => {
    const turns = family === 'fsk' ? (offset + (points.length - 1) / 2) / Math.max(4, points.length) : phase;
    return scaled(unitAt(2 * Math.PI * turns), amplitude);
  });
}
