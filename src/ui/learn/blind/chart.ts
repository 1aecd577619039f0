import { fixed } from '../../format.ts';
import { COLORS } from '../../styles/colors.ts';
import { drawBox, drawDot, drawLabel, drawLine, type Pixel, type Plot } from '../../widgets/canvas.ts';
import { horizontal, legend, sketch } from '../pictures/sketch.ts';
import type { BlindTest } from './blind-test.ts';
import { spurDepth } from './result.ts';
import { BITS, nextBits, ROUNDS, thresholdOf } from './staircase.ts';

/** Each round at its B, and at the end the threshold with its range. */
export function staircaseChart(test: BlindTest): Plot {
  const plot = sketch('Your answers, at the B of each round', (pen, width, height) => {
    const { rounds, underWay } = test.state;
    const { easiest, hardest } = BITS;
    const margin = pen.measureText('B = 16').width + 18;
    const [left, right] = [margin, width - margin];
    const y = (bits: number): number =>
      height - 20 - ((height - 62) * (bits - easiest)) / (hardest - easiest);
    const at = (bits: number, round: number): Pixel => [
      left + ((right - left) * (round + 0.5)) / ROUNDS,
      y(bits),
    ];
    for (let bits = easiest; bits <= hardest; bits += height > 300 ? 1 : 2) {
      horizontal(pen, y(bits), left, right, COLORS.grid);
      drawLabel(pen, `B = ${bits}`, 10, y(bits));
      drawLabel(pen, `${fixed(spurDepth(bits), 0)} dB`, width - 10, y(bits), 'right');
    }
    const threshold = rounds.length === ROUNDS ? thresholdOf(rounds) : undefined;
    if (threshold) {
      const [top, middle] = [threshold.high, threshold.bits].map((bits) => y(Math.min(hardest, bits)));
      drawBox(pen, [left, top, right - left, y(threshold.low) - top], `${COLORS.amber}22`);
      horizontal(pen, middle, left, right, COLORS.amber, true);
    }
    const points = rounds.map(({ bits }, k) => at(bits, k));
    const next = at(nextBits(rounds), rounds.length);
    const radius = Math.min(8, width / 90);
    drawLine(pen, underWay ? [...points, next] : points, COLORS.ghost, 1.5);
    for (const [k, { right }] of rounds.entries()) {
      drawDot(pen, points[k], radius, right ? COLORS.trace : COLORS.red);
      if (!right) drawDot(pen, points[k], radius - 2, COLORS.screen);
    }
    if (underWay) drawDot(pen, next, radius, COLORS.text);
    else if (rounds.length === 0)
      drawLabel(pen, 'Your answers will climb here.', width / 2, y(easiest + 4.5), 'center', COLORS.text);
    legend(pen, left, 17, [
      ['● right', COLORS.trace],
      ['○ missed', COLORS.red],
      [threshold ? '┄ threshold' : '', COLORS.amber],
    ]);
  });
  test.watch(['rounds', 'underWay'], plot.redraw);
  return plot;
}
