import type { Engine } from '../../../engine/engine.ts';
import { type TracedSample, traceLatest } from '../../../engine/trace.ts';
import { fixed } from '../../format.ts';
import { COLORS } from '../../styles/colors.ts';
import {
  animated,
  canvasPlot,
  drawBox,
  drawGraticule,
  drawLabel,
  drawLine,
  drawMessage,
  type Pixel,
  type Plot,
} from '../../widgets/canvas.ts';

/** Samples across the plot: few enough to tell apart. */
const SHOWN = 48;
/** Samples in which to look for a trigger. */
const SEARCH = 256;
/** Dithered errors never repeat, and would only flicker at the full frame rate. */
const REFRESH_MS = 150;

/** The errors from where the sawtooth comes closest to zero, which holds the picture still. */
function triggeredErrors(samples: TracedSample[]): number[] {
  const errors = samples.map(({ error }) => error);
  const sizes = errors.slice(0, SEARCH).map(Math.abs);
  const start = sizes.indexOf(Math.min(...sizes));
  return errors.slice(start, start + SHOWN);
}

/** How far each sample's table address lags its phase. */
export function phaseErrorPlot(engine: Engine): Plot {
  const plot = canvasPlot('Phase error of each sample, in table steps', (pen, width, height) => {
    const latest = engine.monitor.sounding.state.words?.acw ? traceLatest(engine, SEARCH + SHOWN) : undefined;
    const errors = triggeredErrors(latest?.samples ?? []);
    if (errors.length === 0) return drawMessage(pen, width, height, 'Needs a tone that is sounding');
    const low = Math.floor(Math.min(0, ...errors));
    const high = Math.ceil(Math.max(1, ...errors));
    const y = (error: number): number => 12 + ((height - 24) * (high - error)) / (high - low);
    const x = (n: number): number => 34 + ((width - 44) * n) / (SHOWN - 1);
    drawGraticule(pen, width, height, 8, 1);
    for (const level of new Set([low, 0, high])) {
      drawBox(pen, [28, Math.round(y(level)), width, 1], COLORS.line);
      drawLabel(pen, fixed(level, 0), 22, y(level), 'right');
    }
    const points = errors.map((error, n): Pixel => [x(n), y(error)]);
    pen.fillStyle = COLORS.amber;
    for (const [left, top] of points) pen.fillRect(left - 1.5, top - 1.5, 3, 3);
    drawLine(pen, points, `${COLORS.amber}88`);
  });
  return animated(plot, REFRESH_MS);
}
