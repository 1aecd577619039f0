import { decibels } from '../../../analysis/measurement.ts';
import { periodogramFor } from '../../../analysis/periodogram.ts';
import { formatQuantity } from '../../../core/quantity.ts';
import type { Engine } from '../../../engine/engine.ts';
import { MIX_FULL_SCALE } from '../../../render/ensemble/ensemble.ts';
import { COLORS } from '../../styles/colors.ts';
import { canvasPlot, drawLabel, type Plot } from '../../widgets/canvas.ts';
import { everyFrame } from '../../widgets/frames.ts';

const COLUMNS = 1024;
const ROWS = 256;
const MOST_ROWS_A_FRAME = 6;
const HEAT = ['#070b0d', '#10284a', '#176d7d', '#5fe3c0', '#ffe9a8', '#ffffff'];

interface WaterfallOptions {
  /** Samples in each row's record, 1,024 or more. */
  points: number;
  /** Samples from one row to the next. */
  hop: number;
  /** The span in cycles/sample; a negative start shows I/Q. */
  span(): [number, number];
  /** The level drawn black, in dBFS. */
  floor(): number;
}

function heatColors(): Uint32Array {
  const pen = new OffscreenCanvas(256, 1).getContext('2d') as OffscreenCanvasRenderingContext2D;
  const gradient = pen.createLinearGradient(0, 0, 256, 0);
  for (const [k, color] of HEAT.entries()) gradient.addColorStop(k / (HEAT.length - 1), color);
  pen.fillStyle = gradient;
  pen.fillRect(0, 0, 256, 1);
  return new Uint32Array(pen.getImageData(0, 0, 256, 1).data.buffer);
}

/** The spectrum of the played samples, or of their error, against time, newest at the top. */
export function waterfall(engine: Engine, { points, hop, span, floor }: WaterfallOptions): Plot {
  const heat = heatColors();
  const image = new ImageData(COLUMNS, ROWS);
  const pixels = new Uint32Array(image.data.buffer);
  const history = new OffscreenCanvas(COLUMNS, ROWS);
  const periodogram = periodogramFor(points);
  const toFullScale = periodogram.noiseBandwidth / MIX_FULL_SCALE ** 2;
  let drawnTo = 0;
  let shownSpan = '';

  const addRow = (channels: Float32Array[]): void => {
    const [low, high] = span();
    const powers = periodogram.powers(channels.slice(0, low < 0 ? 2 : 1));
    const origin = low < 0 ? points / 2 : 0;
    const binAt = (column: number): number =>
      origin + Math.round((low + ((high - low) * column) / COLUMNS) * points);
    const black = floor();
    pixels.copyWithin(COLUMNS, 0);
    for (let column = 0; column < COLUMNS; column++) {
      let power = 0;
      for (let bin = binAt(column), last = binAt(column + 1); bin <= last; bin++)
        power = Math.max(power, powers[bin] ?? 0);
      const level = Math.max(black, decibels(power * toFullScale));
      pixels[column] = heat[Math.min(255, Math.floor(255 * (1 - level / black)))];
    }
  };

  const plot = canvasPlot('Waterfall: the spectrum against time', (pen, width, height) => {
    history.getContext('2d')?.putImageData(image, 0, 0);
    pen.imageSmoothingQuality = 'high';
    pen.drawImage(history, 0, 0, width, height - 18);
    const [low, high] = span();
    const marks = width > 600 ? 4 : 2;
    for (let k = 0; k <= marks; k++) {
      const text = formatQuantity((low + ((high - low) * k) / marks) * engine.shownClock, 'Hz', 4).replace(
        '-',
        '−',
      );
      const align = k === 0 ? 'left' : k === marks ? 'right' : 'center';
      drawLabel(pen, text, 4 + ((width - 8) * k) / marks, height - 9, align, COLORS.muted);
    }
  });

  everyFrame(plot.element, () => {
    if (shownSpan !== String(span())) pixels.fill(0);
    shownSpan = String(span());
    const played = engine.monitor.shown;
    const rows = Math.min(MOST_ROWS_A_FRAME, Math.floor((played.end - drawnTo) / hop));
    const needed = points + (rows - 1) * hop;
    if (rows < 1 || played.length < needed) return;
    drawnTo = Math.max(drawnTo + rows * hop, played.end - hop);
    const channels = played.latest(needed);
    for (let row = 0; row < rows; row++)
      addRow(channels.map((channel) => channel.subarray(row * hop, row * hop + points)));
    plot.redraw();
  });
  return plot;
}
