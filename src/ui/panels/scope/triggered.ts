import { BUS_FULL_SCALE } from '../../engine/output.ts';
import { played } from '../../engine/samples.ts';
import { canvasPlot, drawGraticule, drawLabel, type Plot } from '../../plots/canvas.ts';
import { everyFrame } from '../../plots/frames.ts';
import { settings } from '../../state/settings.ts';
import { COLORS } from '../../styles/colors.ts';

/** Samples in which to look for a trigger: one cycle of 10 Hz. */
const SEARCH = 4800;

/** Where the signal first rises through zero after a real dip, between samples; 0 if it never does. */
function findTrigger(samples: Float32Array, peak: number): number {
  let armed = false;
  for (let n = 1; n < SEARCH; n++) {
    if (samples[n - 1] < -0.3 * peak) armed = true;
    if (armed && samples[n] >= 0) return n - samples[n] / (samples[n] - samples[n - 1]);
  }
  return 0;
}

/** The played samples against time, each held until the next as a DAC holds it. */
export function triggeredScope(span: () => number): Plot {
  const plot = canvasPlot('Oscilloscope of the played samples', (pen, width, height) => {
    drawGraticule(pen, width, height);
    const shown = span();
    if (played.length < SEARCH + shown + 2)
      return drawLabel(pen, 'Start audio to see samples', width / 2, height / 2, 'center');
    const channels = played.latest(SEARCH + shown + 2).slice(0, settings.state.output === 'iq' ? 2 : 1);
    const peak = channels[0].reduce((top, sample) => Math.max(top, Math.abs(sample)), 0);
    const trigger = findTrigger(channels[0], peak);
    const scale = (0.45 * height) / Math.max(BUS_FULL_SCALE, peak);
    channels.forEach((samples, index) => {
      pen.beginPath();
      for (let n = Math.floor(trigger); n <= trigger + shown + 1; n++) {
        const y = height / 2 - samples[n] * scale;
        pen.lineTo(((n - trigger - 0.5) * width) / shown, y);
        pen.lineTo(((n - trigger + 0.5) * width) / shown, y);
      }
      pen.strokeStyle = index === 0 ? COLORS.trace : COLORS.violet;
      pen.lineWidth = 1.3;
      pen.stroke();
    });
  });
  everyFrame(plot.element, plot.redraw);
  return plot;
}
