// What the lessons' pictures share.
import type { Engine } from '../../../engine/engine.ts';
import type { Sounding, Words } from '../../../engine/monitor.ts';
import { PLOT_FONT } from '../../styles/colors.ts';
import { canvasPlot, drawLabel, type Painter, type Plot } from '../../widgets/canvas.ts';
import { everyFrame } from '../../widgets/frames.ts';

export type Pen = CanvasRenderingContext2D;
export type Point = [x: number, y: number];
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
    else drawLabel(pen, 'Silence. Choose a step to see it.', width / 2, height / 2, 'center');
  });
  let due = 0;
  everyFrame(plot.element, () => {
    if (performance.now() < due) return;
    due = performance.now() + refreshMs;
    plot.redraw();
  });
  return plot;
}

export function line(pen: Pen, points: Point[], color: string, thickness = 1, dashed = false): void {
  pen.beginPath();
  for (const point of points) pen.lineTo(...point);
  pen.strokeStyle = color;
  pen.lineWidth = thickness;
  pen.setLineDash(dashed ? [4, 4] : []);
  pen.stroke();
  pen.setLineDash([]);
}

export function level(pen: Pen, y: number, left: number, right: number, color: string, dashed = false): void {
  line(
    pen,
    [left, right].map((x) => [x, y]),
    color,
    1,
    dashed,
  );
}

export function upright(
  pen: Pen,
  x: number,
  top: number,
  bottom: number,
  color: string,
  thickness = 1,
): void {
  line(
    pen,
    [top, bottom].map((y) => [x, y]),
    color,
    thickness,
  );
}

export function dot(pen: Pen, [x, y]: Point, radius: number, color: string): void {
  pen.beginPath();
  pen.arc(x, y, radius, 0, TURN);
  pen.fillStyle = color;
  pen.fill();
}

/** Two points for each pixel from `left` to `right`. `y` is given how far across it is, from 0 to 1. A NaN is not drawn. */
export function curve(left: number, right: number, y: (across: number) => number): Point[] {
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
