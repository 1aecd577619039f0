import { mean } from '../../base/statistics.ts';

/** A tone whose phasor strays by more than 2%, and by more than its noise explains, is not steady. */
export const MOST_WANDER = 0.02;
/** Spurs move a steady tone's phasor too: k equal spurs in phase move it by k times their total power. */
export const SPURS_IN_PHASE = 6;

/** How far the tone's phasor strays in any of `segments` parts of the record, as a share of its power. */
export function wander([i, q]: ArrayLike<number>[], cycles: number, segments: number): number {
  const length = Math.floor(i.length / segments);
  const weights = new Float64Array(length).map((_, n) => Math.sin((Math.PI * n) / length) ** 4);
  const phasors = Array.from({ length: segments }, (_, segment) => {
    let [re, im] = [0, 0];
    for (let k = 0, n = segment * length; k < length; k++, n++) {
      const cos = weights[k] * Math.cos(2 * Math.PI * ((cycles * n) % 1));
      const sin = weights[k] * Math.sin(2 * Math.PI * ((cycles * n) % 1));
      re += i[n] * cos + (q ? q[n] * sin : 0);
      im += (q ? q[n] * cos : 0) - i[n] * sin;
    }
    return [re, im];
  });
  const [re, im] = [0, 1].map((part) => mean(phasors.map((phasor) => phasor[part])));
  return Math.max(...phasors.map(([x, y]) => (x - re) ** 2 + (y - im) ** 2)) / (re * re + im * im);
}
