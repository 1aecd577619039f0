// What the lessons' pictures share.
import type { Engine } from '../../../engine/engine.ts';
import type { Sounding, Words } from '../../../engine/monitor.ts';
import { PLOT_FONT } from '../../styles/colors.ts';
import {
  animated,
  canvasPlot,
  drawLabel,
  drawLine,
  drawMessage,
  type Painter,
  type Pen,
  type Pixel,
  type Plot,
} from '../../widgets/canvas.ts';

export const TURN = 2 * Math.PI;

/** A plot whose lettering grows with it. */
export function sketch(description: string, paint: Painter): Plot {
  return canvasPlot(description, (pen, width, height) => {
    pen.font = PLOT_FONT.replace(/^\d+/, width > 900 ? '15' : width > 560 ? '13' : '11');
    pen.lineJoin = 'round';
    paint(pen, width, height);
  });
}

/** A picture of what is sounding, painted every `refreshMs`. */
export function liveSketch(
  { monitor, status }: Engine,
  description: string,
  refreshMs: number,
  paint: (pen: Pen, width: number, height: number, sounding: Sounding & { words: Words }) => void,
): Plot {
  const plot = sketch(description, (pen, width, height) => {
    const { words, ...sounding } = monitor.sounding.state;
    if (words?.acw && status.state.running) paint(pen, width, height, { ...sounding, words });
    else drawMessage(pen, width, height, 'Silence. Choose a step to see it.');
  });
  return animated(plot, refreshMs);
}

export function horizontal(
  pen: Pen,
  y: number,
  left: number,
  right: number,
  color: string,
  dashed = false,
): void {
  const ends = [left, right].map((x): Pixel => [x, y]);
  drawLine(pen, ends, color, 1, dashed);
}

export function vertical(
  pen: Pen,
  x: number,
  top: number,
  bottom: number,
  color: string,
  thickness = 1,
): void {
  const ends = [top, bottom].map((y): Pixel => [x, y]);
  drawLine(pen, ends, color, thickness);
}

/** Two points for each pixel from `left` to `right`. `y` is given how far across it is, from 0 to 1. A NaN is not drawn. */
export function curve(left: number, right: number, y: (across: number) => number): Pixel[] {
  const last = Math.max(1, Math.ceil(2 * (right - left)));
  return Array.from({ length: last + 1 }, (_, k) => [left + ((right - left) * k) / last, y(k / last)]);
}

/** Words side by side, each in the colour of what it names. */
export function legend(pen: Pen, x: number, y: number, entries: [text: string, color: string][]): void {
  let left = x;
  for (const [text, color] of entries) {
    drawLabel(pen, text, left, y, 'left', color);
    left += pen.measureText(`${text}  `).width;
  }
}
