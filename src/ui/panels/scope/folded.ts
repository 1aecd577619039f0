import { soundingFcw } from '../../engine/carrier.ts';
import { played } from '../../engine/samples.ts';
import { canvasPlot, drawGraticule, drawLabel, type Plot } from '../../plots/canvas.ts';
import { everyFrame } from '../../plots/frames.ts';
import { session } from '../../state/session.ts';
import { settings } from '../../state/settings.ts';
import { COLORS } from '../../styles/colors.ts';

const DOTS = 1500;
const FEWEST_SAMPLES = 4096;
const MOST_SAMPLES = 32_768;

/** The phase of the fundamental at the first sample, in turns. A window keeps its image out. */
function startingPhase(samples: Float32Array, cycles: number): number {
  const first = samples.length - FEWEST_SAMPLES;
  let [cos, sin] = [0, 0];
  for (let n = first; n < samples.length; n++) {
    const weighted = samples[n] * Math.sin((Math.PI * (n - first)) / FEWEST_SAMPLES) ** 4;
    cos += weighted * Math.cos(2 * Math.PI * n * cycles);
    sin += weighted * Math.sin(2 * Math.PI * n * cycles);
  }
  return Math.atan2(cos, sin) / (2 * Math.PI);
}

/**
 * Many cycles of the played samples laid over each other by phase, around the rising zero crossing. At most
 * frequencies the NCO skips table entries on each pass, and only this shows the table's own steps.
 */
export function foldedScope(steps: () => number): Plot {
  const plot = canvasPlot(
    "The played samples against phase, showing the table's steps",
    (pen, width, height) => {
      drawGraticule(pen, width, height);
      const { accumulatorBits, phaseBits } = settings.state;
      const fcw = soundingFcw();
      const turns = Math.min(1, steps() / 2 ** phaseBits);
      const count = Math.min(played.length, MOST_SAMPLES, Math.max(FEWEST_SAMPLES, DOTS / turns) | 0);
      if (fcw === undefined || count < FEWEST_SAMPLES || session.state.errorOnly) {
        return drawLabel(pen, 'Needs the test tone or one held note', width / 2, height / 2, 'center');
      }
      const [samples] = played.latest(count);
      const cycles = fcw / 2 ** accumulatorBits;
      const start = startingPhase(samples, cycles);
      const dots: [number, number][] = [];
      samples.forEach((sample, n) => {
        const phase = start + n * cycles;
        const across = (phase - Math.round(phase)) / turns;
        if (Math.abs(across) <= 0.5) dots.push([across, sample]);
      });
      const peak = dots.reduce((top, [, sample]) => Math.max(top, Math.abs(sample)), 1e-12);
      // Some FCWs visit only a few phases, so a line holds each level until the next.
      dots.sort(([a], [b]) => a - b);
      pen.beginPath();
      dots.forEach(([across, sample], k) => {
        const y = (0.5 - (0.45 * sample) / peak) * height;
        for (const [beside] of [dots[k - 1] ?? [across], dots[k + 1] ?? [across]])
          pen.lineTo(((across + beside) / 2 + 0.5) * width, y);
      });
      pen.strokeStyle = `${COLORS.trace}77`;
      pen.stroke();
      pen.fillStyle = COLORS.trace;
      for (const [across, sample] of dots) {
        pen.fillRect((across + 0.5) * width - 1, (0.5 - (0.45 * sample) / peak) * height - 1, 2, 2);
      }
    },
  );
  everyFrame(plot.element, plot.redraw);
  return plot;
}
