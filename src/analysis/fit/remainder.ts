import type { Signal } from '../../base/signal.ts';
import type { Sine, SineFit } from './sine-fit.ts';

/** The signal less the `sines` of a fit to the means of every `factor` of its samples. */
export function remainder(signal: Signal, sines: Sine[], fit: SineFit, factor: number): Signal {
  const span = fit.length * factor;
  const read: Signal['read'] = (start, count) => {
    const [i, q] = signal
      .read(start, count)
      .map((samples, channel) => samples.map((x) => x - fit.offsets[channel]));
    const time = start - (span - 1) / 2;
    for (const { cycles, re, im, order = 0 } of sines) {
      const bend = order * fit.chirp * (2 / span) ** 2;
      const phase = (2 * Math.PI * cycles + bend * time) * time;
      const turn = 2 * Math.PI * cycles + bend * (2 * time + 1);
      const [bendCos, bendSin] = [Math.cos(2 * bend), Math.sin(2 * bend)];
      let [cos, sin] = [Math.cos(turn), Math.sin(turn)];
      let x = re * Math.cos(phase) - im * Math.sin(phase);
      let y = re * Math.sin(phase) + im * Math.cos(phase);
      for (let n = 0; n < count; n++) {
        i[n] -= x;
        if (q) q[n] -= y;
        const nextX = x * cos - y * sin;
        y = x * sin + y * cos;
        x = nextX;
        const nextCos = cos * bendCos - sin * bendSin;
        sin = cos * bendSin + sin * bendCos;
        cos = nextCos;
      }
    }
    return q ? [i, q] : [i];
  };
  return { length: signal.length, read };
}
