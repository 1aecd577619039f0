import type { Engine } from '../../../engine/engine.ts';
import { COLORS } from '../../styles/colors.ts';
import { animated, canvasPlot, drawGraticule, drawMessage, type Plot } from '../../widgets/canvas.ts';

/** The samples wanted in view. A narrower view reads more of them, up to what one frame can sort and draw. */
const DOTS = 1500;
const MIN_SAMPLES = 4096;
const MAX_SAMPLES = 32_768;

/**
 * Many cycles of the played samples laid over each other by phase, around the rising zero crossing. At most
 * frequencies the NCO skips table entries on each pass, and only this shows the table's own steps.
 */
export function foldedScope(engine: Engine, steps: () => number): Plot {
  const description = "The played samples against phase, showing the table's steps";
  const plot = canvasPlot(description, (pen, width, height) => {
    drawGraticule(pen, width, height);
    const { monitor } = engine;
    const { voices, lead, nco } = monitor.sounding.state;
    const turns = Math.min(1, steps() / 2 ** (lead === 'chip' ? engine.inForce : nco).phaseBits);
    const count = Math.min(monitor.played.length, MAX_SAMPLES, Math.max(MIN_SAMPLES, DOTS / turns) | 0);
    const { acc, pcw, acw } = monitor.latestWords(count);
    if (count < MIN_SAMPLES || voices > 1 || !acw.at(-1)) {
      return drawMessage(pen, width, height, 'Needs one steady tone');
    }
    const [samples] = monitor.played.latest(count);
    // The left channel is the cosine unless the output is the sine, and that rises a quarter turn early.
    const early = monitor.sounding.state.output === 'sin' ? 0 : 0.25;
    const dots: [number, number][] = [];
    samples.forEach((sample, n) => {
      const phase = acc[n] + pcw[n] + early;
      const across = (phase - Math.round(phase)) / turns;
      if (Math.abs(across) <= 0.5 && acw[n] === acw[count - 1]) dots.push([across, sample]);
    });
    const peak = dots.reduce((top, [, sample]) => Math.max(top, Math.abs(sample)), 1e-12);
    const y = (sample: number): number => (0.5 - (0.45 * sample) / peak) * height;
    // Some FCWs visit only a few phases, so a line holds each level until the next.
    dots.sort(([a], [b]) => a - b);
    pen.beginPath();
    dots.forEach(([across, sample], k) => {
      for (const [beside] of [dots[k - 1] ?? [across], dots[k + 1] ?? [across]])
        pen.lineTo(((across + beside) / 2 + 0.5) * width, y(sample));
    });
    pen.strokeStyle = `${COLORS.trace}77`;
    pen.stroke();
    pen.fillStyle = COLORS.trace;
    for (const [across, sample] of dots) pen.fillRect((across + 0.5) * width - 1, y(sample) - 1, 2, 2);
  });
  return animated(plot);
}
