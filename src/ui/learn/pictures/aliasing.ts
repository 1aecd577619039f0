import { formatQuantity } from '../../../base/quantity.ts';
import type { Engine } from '../../../engine/engine.ts';
import { MIX_FULL_SCALE } from '../../../render/mixer/full-scale.ts';
import { COLORS } from '../../styles/colors.ts';
import { drawDot, drawLabel, drawLine, type Pixel, type Plot } from '../../widgets/canvas.ts';
import { curve, horizontal, legend, liveSketch, TURN } from './sketch.ts';

/** Samples in which to look for the phase nearest 0, from which the picture holds still. */
const SEARCH = 512;
const PIXELS_A_TICK = 18;

/** The played samples, on both the wave that was asked for and its alias. */
export function twoWaves(engine: Engine): Plot {
  const { monitor } = engine;
  const description = 'The same samples lie on a fast wave and a slow one';
  return liveSketch(engine, description, 100, (pen, width, height) => {
    const ticks = Math.floor(width / PIXELS_A_TICK);
    const { acc, fcw, pcw } = monitor.latestWords(SEARCH + ticks + 1);
    if (acc.length <= SEARCH + ticks) return;
    const [samples] = monitor.played.latest(acc.length);
    const first = acc.indexOf(Math.min(...acc.subarray(0, SEARCH)));
    const [left, right, asked] = [12, width - 12, fcw[first]];
    const y = (value: number): number => height / 2 + 10 - (height / 2 - 26) * value;
    const wave = (cycles: number): Pixel[] =>
      curve(left, right, (across) => y(Math.sin(TURN * (acc[first] + pcw[first] + cycles * ticks * across))));
    const heard = asked > 0.5 ? asked - 1 : asked;
    horizontal(pen, y(0), left, right, COLORS.line);
    drawLine(pen, wave(asked), `${COLORS.violet}99`);
    drawLine(pen, wave(heard), COLORS.trace, 2.5);
    const x = (n: number): number => left + ((right - left) * n) / ticks;
    for (let n = 0; n <= ticks; n++)
      drawDot(pen, [x(n), y(samples[first + n] / MIX_FULL_SCALE)], 3.5, COLORS.amber);
    const hertz = (cycles: number): string => formatQuantity(Math.abs(cycles) * engine.clock, 'Hz', 3);
    legend(pen, left, 15, [
      [`asked ${hertz(asked)}`, COLORS.violet],
      [`heard ${hertz(heard)}`, COLORS.trace],
      ['samples', COLORS.amber],
    ]);
  });
}

/** The frequency heard against the one asked for. */
export function fold(engine: Engine): Plot {
  const description = 'Frequencies past half the clock fold back';
  return liveSketch(engine, description, 50, (pen, width, height, { words, bits }) => {
    const [left, right, top, bottom] = [18, width - 18, 24, height - 30];
    const at = (cycles: number): Pixel => [
      left + (right - left) * cycles,
      top + (bottom - top) * Math.abs(2 * cycles - 1),
    ];
    horizontal(pen, bottom, left, right, COLORS.line);
    drawLine(pen, [at(0.5), [width / 2, bottom]], COLORS.line, 1, true);
    drawLine(pen, [at(0), at(0.5)], COLORS.trace, 2);
    drawLine(pen, [at(0.5), at(1)], COLORS.violet, 2);
    drawLabel(pen, '0', left, height - 15);
    drawLabel(pen, 'clock/2', width / 2, height - 15, 'center');
    drawLabel(pen, 'clock', right, height - 15, 'right');
    const asked = words.fcw / 2 ** bits;
    if (asked > 0.5) drawLine(pen, [at(asked), at(1 - asked)], COLORS.amber, 1, true);
    drawDot(pen, at(asked), 6, COLORS.amber);
  });
}
