import type { Engine } from '../../../engine/engine.ts';
import { type TracedSample, traceLatest } from '../../../engine/trace.ts';
import { fixed } from '../../format.ts';
import { COLORS } from '../../styles/colors.ts';
import { canvasPlot, drawGraticule, drawLabel, type Plot } from '../../widgets/canvas.ts';
import { everyFrame } from '../../widgets/frames.ts';

const SHOWN = 48;
const SEARCH = 256;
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
  let errors: number[] = [];
  const plot = canvasPlot('Phase error of each sample, in table steps', (pen, width, height) => {
    if (errors.length === 0)
      return drawLabel(pen, 'Needs the test tone or a note', width / 2, height / 2, 'center');
    const low = Math.floor(Math.min(0, ...errors));
    const high = Math.ceil(Math.max(1, ...errors));
    const y = (error: number): number => 12 + ((height - 24) * (high - error)) / (high - low);
    const x = (n: number): number => 34 + ((width - 44) * n) / (SHOWN - 1);
    drawGraticule(pen, width, height, 8, 1);
    for (const level of new Set([low, 0, high])) {
      pen.fillStyle = COLORS.line;
      pen.fillRect(28, Math.round(y(level)), width, 1);
      drawLabel(pen, fixed(level, 0), 22, y(level), 'right');
    }
    pen.fillStyle = COLORS.amber;
    pen.strokeStyle = `${COLORS.amber}88`;
    pen.beginPath();
    for (const [n, error] of errors.entries()) {
      pen.lineTo(x(n), y(error));
      pen.fillRect(x(n) - 1.5, y(error) - 1.5, 3, 3);
    }
    pen.stroke();
  });
  let due = 0;
  everyFrame(plot.element, () => {
    if (performance.now() < due) return;
    due = performance.now() + REFRESH_MS;
    const latest = engine.monitor.sounding.state.words?.acw ? traceLatest(engine, SEARCH + SHOWN) : undefined;
    errors = triggeredErrors(latest?.samples ?? []);
    plot.redraw();
  });
  return plot;
}
