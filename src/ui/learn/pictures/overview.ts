import { COLORS } from '../../styles/colors.ts';
import { drawLabel, drawLine, type Plot } from '../../widgets/canvas.ts';
import { curve, sketch, TURN } from './sketch.ts';

const ENTRIES = 16;
const address = (turns: number): number => Math.floor(turns * ENTRIES) / ENTRIES;

const STAGES: [title: string, color: string, height: (turns: number) => number][] = [
  ['Count', COLORS.amber, (turns) => turns],
  ['Truncate', COLORS.violet, address],
  ['Look up', COLORS.trace, (turns) => 0.5 + Math.sin(TURN * address(turns)) / 2],
];
const CAPTIONS = ['add a number every tick', 'keep only the top bits', 'read a table of the sine'];

/** A diagram of the three stages, which needs no sound. */
export function overview(): Plot {
  const description = 'A DDS counts, truncates the count, and looks it up in a sine table';
  return sketch(description, (pen, width, height) => {
    const column = width / STAGES.length;
    const [top, bottom] = [42, height - (width > 600 ? 42 : 20)];
    STAGES.forEach(([title, color, heightAt], k) => {
      const [left, middle, right] = [0.13, 0.5, 0.87].map((across) => (k + across) * column);
      drawLabel(pen, title, middle, 20, 'center', color);
      if (width > 600) drawLabel(pen, CAPTIONS[k], middle, height - 20, 'center');
      if (k > 0) drawLabel(pen, '→', k * column, (top + bottom) / 2, 'center', COLORS.text);
      const twoCycles = (across: number): number => bottom - (bottom - top) * heightAt((1.999 * across) % 1);
      drawLine(pen, curve(left, right, twoCycles), color, 2);
    });
  });
}
