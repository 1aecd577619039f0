import { filterGain, holdGain, IMAGE_REACH, type ImageReport } from '../../../analysis/images.ts';
import type { Hertz } from '../../../core/words.ts';
import { fixed } from '../../format.ts';
import { COLORS } from '../../styles/colors.ts';
import { drawBox, drawDot, drawLabel, type Pen } from '../../widgets/canvas.ts';

/** The decibels from the top of the plot to its bottom. */
const DEPTH = 120;
const MARGIN = { left: 40, right: 12, top: 12, bottom: 20 };

export interface ImageScene extends ImageReport {
  frequency: Hertz;
  clock: Hertz;
  iq: boolean;
}

/** The tone and its images under the hold's sinc, and what the filter leaves. 0 dB is the tone before both. */
export function drawImages(pen: Pen, width: number, height: number, scene: ImageScene): void {
  const { clock, filterOrder, filterCorner } = scene;
  const first = scene.iq ? -IMAGE_REACH : 0;
  const [across, down] = [width - MARGIN.left - MARGIN.right, height - MARGIN.top - MARGIN.bottom];
  const x = (frequency: Hertz): number =>
    MARGIN.left + (across * (frequency / clock - first)) / (IMAGE_REACH - first);
  const y = (level: number): number => MARGIN.top + down * Math.min(1, -level / DEPTH);
  const held = (frequency: Hertz): number => holdGain(frequency, clock);
  const filtered = (frequency: Hertz): number =>
    held(frequency) + filterGain(frequency, filterOrder, filterCorner);

  for (let level = 0; level >= -DEPTH; level -= down > 140 ? 20 : 40) {
    drawBox(pen, [MARGIN.left, Math.round(y(level)), across, 1], COLORS.grid);
    drawLabel(pen, level === 0 ? '0 dB' : fixed(level, 0), MARGIN.left - 5, y(level), 'right');
  }
  for (let k = first; k <= IMAGE_REACH; k++) {
    drawBox(pen, [Math.round(x(k * clock)), MARGIN.top, 1, down], COLORS.line);
    const name = k === 0 ? '0' : `${fixed(k, 0)}${across > 100 * (IMAGE_REACH - first) ? ' × clock' : '×'}`;
    drawLabel(pen, name, x(k * clock), height - 9, k === IMAGE_REACH ? 'right' : 'center');
  }

  const lines = [
    scene.iq ? scene.frequency : Math.abs(scene.frequency),
    ...scene.images.map((each) => each.frequency),
  ];
  const layers = [
    [held, COLORS.amber],
    [filtered, COLORS.trace],
  ] as const;
  for (const [gain, color] of layers) {
    pen.beginPath();
    for (let column = 0; column <= across; column += 0.5) {
      const frequency = clock * (first + ((IMAGE_REACH - first) * column) / across);
      pen.lineTo(x(frequency), y(gain(frequency)));
    }
    pen.strokeStyle = `${color}77`;
    pen.stroke();
    for (const frequency of lines.filter((each) => gain(each) > -DEPTH)) {
      const top = y(gain(frequency));
      drawBox(pen, [x(frequency) - 1, top, 2, y(-DEPTH) - top], color);
      drawDot(pen, [x(frequency), top], 3, color);
    }
  }
}
