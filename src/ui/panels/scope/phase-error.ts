import { traceSample } from '../../../analysis/nco-trace.ts';
import type { Nco } from '../../../core/nco.ts';
import { probeCarrier } from '../../engine/probe.ts';
import { fixed } from '../../format.ts';
import { canvasPlot, drawGraticule, drawLabel, type Plot } from '../../plots/canvas.ts';
import { COLORS } from '../../styles/colors.ts';

const SHOWN = 48;
const SEARCH = 256;

/** The errors from where the sawtooth comes closest to zero, which holds the picture still. */
function triggeredErrors(nco: Nco): number[] {
  const errors = Array.from({ length: SEARCH + SHOWN }, () => traceSample(nco).error);
  const sizes = errors.slice(0, SEARCH).map(Math.abs);
  const start = sizes.indexOf(Math.min(...sizes));
  return errors.slice(start, start + SHOWN);
}

/** How far each sample's table address lags its phase. */
export function phaseErrorPlot(): Plot {
  let errors: number[] = [];
  const plot = canvasPlot('Phase error of each sample, in table steps', (pen, width, height) => {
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
  probeCarrier(plot.element, (nco) => {
    errors = triggeredErrors(nco);
    plot.redraw();
  });
  return plot;
}
