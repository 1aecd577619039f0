import { clamp } from '../../../base/statistics.ts';
import { UNITY_ACW } from '../../../core/words.ts';
import type { Engine } from '../../../engine/engine.ts';
import { COLORS } from '../../styles/colors.ts';
import { canvasPlot, drawBox, drawLabel, type Plot } from '../../widgets/canvas.ts';
import { everyFrame } from '../../widgets/frames.ts';

const LABEL_WIDTH = 34;

/** The words' lowest and highest in each of `columns` columns, so that no change is lost between pixels. */
function extremes(words: Float64Array, columns: number): [low: number, high: number][] {
  return Array.from({ length: columns }, (_, column) => {
    const from = Math.floor((column * words.length) / columns);
    let [low, high] = [words[from], words[from]];
    for (let n = from + 1; n < Math.min(words.length, ((column + 1) * words.length) / columns + 1); n++) {
      if (words[n] < low) low = words[n];
      else if (words[n] > high) high = words[n];
    }
    return [low, high];
  });
}

/** Rescales FCWs, in place, from 0 to 1 across the span that they cover while sounding. */
function spread(fcw: Float64Array, acw: Float64Array): Float64Array {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let n = 0; n < fcw.length; n++) {
    if (fcw[n] > 0.5) fcw[n]--;
    if (acw[n] > 0 && fcw[n] < low) low = fcw[n];
    if (acw[n] > 0 && fcw[n] > high) high = fcw[n];
  }
  if (!(high > low)) return fcw.fill(0.5);
  for (let n = 0; n < fcw.length; n++) fcw[n] = clamp((fcw[n] - low) / (high - low), 0, 1);
  return fcw;
}

/** The three words that the worklet used, over the last `span()` samples. The picture stays when the sound ends. */
export function wordsPlot({ monitor }: Engine, span: () => number): Plot {
  let lanes: Float64Array[] = [];
  const plot = canvasPlot('The three control words against time', (pen, width, height) => {
    const columns = Math.max(1, Math.floor(width - LABEL_WIDTH - 4));
    ['FCW', 'PCW', 'ACW'].forEach((name, lane) => {
      const y = (share: number): number => ((lane + 0.85 - 0.7 * share) * height) / 3;
      drawLabel(pen, name, 5, ((lane + 0.5) * height) / 3);
      drawBox(pen, [0, Math.round(((lane + 1) * height) / 3), width, 1], COLORS.grid);
      pen.fillStyle = COLORS.amber;
      for (const [column, [low, high]] of lanes[lane] ? extremes(lanes[lane], columns).entries() : []) {
        pen.fillRect(LABEL_WIDTH + column, y(high) - 0.6, 1, y(low) - y(high) + 1.2);
      }
    });
  });
  everyFrame(plot.element, () => {
    const { fcw, pcw, acw } = monitor.latestWords(Math.round(span()));
    // Symbols go by too fast to follow, so the last of them are left to be looked at.
    if (acw.subarray((3 * acw.length) >> 2).every((level) => level === 0)) return;
    for (let n = 0; n < acw.length; n++) acw[n] /= UNITY_ACW;
    lanes = [spread(fcw, acw), pcw, acw];
    plot.redraw();
  });
  return plot;
}
