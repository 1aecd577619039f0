import { el } from '../dom.ts';
import { COLORS, PLOT_FONT } from '../styles/colors.ts';
import { everyFrame, onDemand } from './frames.ts';
import { caption, div } from './layout.ts';

export type Pen = CanvasRenderingContext2D;
/** A place on a canvas, in CSS pixels. */
export type Pixel = [x: number, y: number];
export type Painter = (pen: Pen, width: number, height: number) => void;

export interface Plot {
  /** Give it a size with CSS. */
  element: HTMLElement;
  /** Asks for a repaint, which happens only when the plot can be seen. */
  redraw(): void;
}

/** A canvas that follows its box and the screen's density. `paint` gets it blank, and works in CSS pixels. */
export function canvasPlot(description: string, paint: Painter): Plot {
  const canvas = el('canvas', { role: 'img', 'aria-label': description });
  const element = div('display plot', canvas);
  const pen = canvas.getContext('2d') as CanvasRenderingContext2D;
  const redraw = onDemand(element, () => {
    const { clientWidth: width, clientHeight: height } = element;
    const [columns, rows] = [width, height].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== columns || canvas.height !== rows)
      Object.assign(canvas, { width: columns, height: rows });
    pen.save();
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.clearRect(0, 0, width, height);
    pen.font = PLOT_FONT;
    paint(pen, width, height);
    pen.restore();
  });
  return { element, redraw };
}

/** Has a plot follow the sound: on every frame while audio runs, or once in `intervalMs`. */
export function animated(plot: Plot, intervalMs = 0): Plot {
  everyFrame(plot.element, plot.redraw, intervalMs);
  return plot;
}

/** An oscilloscope's grid. */
export function drawGraticule(pen: Pen, width: number, height: number, columns = 8, rows = 4): void {
  pen.fillStyle = COLORS.grid;
  for (let k = 1; k < columns; k++) pen.fillRect(Math.round((k * width) / columns), 0, 1, height);
  for (let k = 1; k < rows; k++) pen.fillRect(0, Math.round((k * height) / rows), width, 1);
}

export function drawLabel(
  pen: Pen,
  text: string,
  x: number,
  y: number,
  align: CanvasTextAlign = 'left',
  color: string = COLORS.muted,
): void {
  pen.textAlign = align;
  pen.textBaseline = 'middle';
  pen.fillStyle = color;
  pen.fillText(text, x, y);
}

/** Says in the middle of a plot why it is empty. */
export function drawMessage(pen: Pen, width: number, height: number, text: string): void {
  drawLabel(pen, text, width / 2, height / 2, 'center');
}

export function drawLine(pen: Pen, points: Pixel[], color: string, thickness = 1, dashed = false): void {
  pen.beginPath();
  for (const point of points) pen.lineTo(...point);
  pen.strokeStyle = color;
  pen.lineWidth = thickness;
  pen.setLineDash(dashed ? [4, 4] : []);
  pen.stroke();
  pen.setLineDash([]);
}

export function drawBox(pen: Pen, box: [...Pixel, width: number, height: number], color: string): void {
  pen.fillStyle = color;
  pen.fillRect(...box);
}

export function drawDot(pen: Pen, [x, y]: Pixel, radius: number, color: string): void {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fillStyle = color;
  pen.fill();
}

export function drawRing(pen: Pen, [x, y]: Pixel, radius: number, color: string): void {
  pen.beginPath();
  pen.arc(x, y, Math.max(0, radius), 0, 2 * Math.PI);
  pen.strokeStyle = color;
  pen.stroke();
}

/** A plot under its title, with room on the right for a reading or a control. */
export function figure(title: string, plot: { element: HTMLElement }, ...extras: Node[]): HTMLElement {
  const head = el('figcaption', { class: 'bar' }, caption(title), ...extras);
  return el('figure', { class: 'figure' }, head, plot.element);
}
