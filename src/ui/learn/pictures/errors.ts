import type { Engine } from '../../../engine/engine.ts';
import { traceLatest } from '../../../engine/trace.ts';
import { fixed } from '../../format.ts';
import { COLORS } from '../../styles/colors.ts';
import { drawBox, drawLabel, drawLine, type Pixel, type Plot } from '../../widgets/canvas.ts';
import { horizontal, liveSketch } from './sketch.ts';

const SUMMED = 300;
const MAX_STEPS = 12;

/** A word's bits, parted into those that address the table and those that are dropped. */
export function bitStrip(engine: Engine, word: 'acc' | 'fcw'): Plot {
  const description = 'The kept and the dropped bits';
  const plot = liveSketch(engine, description, 250, (pen, width, height, { words, bits, nco }) => {
    const cell = (width - 22) / bits;
    [...words[word].toString(2).padStart(bits, '0')].forEach((bit, k) => {
      const kept = k < nco.phaseBits;
      const [left, color] = [(kept ? 8 : 14) + k * cell, kept ? COLORS.trace : COLORS.amber];
      drawBox(pen, [left + 1, 7, cell - 2, height - 32], `${color}${bit === '1' ? '44' : '14'}`);
      drawLabel(pen, bit, left + cell / 2, height / 2 - 8, 'center', color);
    });
    drawLabel(pen, `${nco.phaseBits} kept`, 9, height - 12, 'left', COLORS.trace);
    drawLabel(pen, `${bits - nco.phaseBits} dropped`, width - 9, height - 12, 'right', COLORS.amber);
  });
  plot.element.classList.add('bit-strip');
  return plot;
}

/** The sum of the phase errors, which feedback holds near zero. */
export function runningTotal(engine: Engine): Plot {
  return liveSketch(engine, 'The running total of the phase errors', 400, (pen, width, height) => {
    const [left, right] = [38, width - 10];
    const y = (steps: number): number => height / 2 - ((height / 2 - 14) * steps) / MAX_STEPS;
    for (const steps of [-MAX_STEPS, 0, MAX_STEPS]) {
      horizontal(pen, y(steps), left, right, COLORS.line);
      drawLabel(pen, fixed(steps, 0), left - 6, y(steps), 'right');
    }
    let total = 0;
    const samples = traceLatest(engine, SUMMED)?.samples.slice(-SUMMED) ?? [];
    const points = samples.map(({ error }, n): Pixel => {
      total += error;
      return [left + ((right - left) * n) / SUMMED, y(total)];
    });
    drawLine(pen, points, COLORS.trace, 1.5);
  });
}
