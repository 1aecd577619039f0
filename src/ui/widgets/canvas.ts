import { el } from '../dom.ts';
import { COLORS, PLOT_FONT } from '../styles/colors.ts';
import { onDemand } from './frames.ts';

export type Painter = (pen: CanvasRenderingContext2D, width: number, height: number) => void;

export interface Plot {
  /** Give it a size with CSS. */
  element: HTMLElement;
  /** Asks for a repaint, which happens only when the plot can be seen. */
  redraw(): void;
}

/** A canvas that follows its box and the screen's density. `paint` gets it blank, and works in CSS pixels. */
export function canvasPlot(description: string, paint: Painter): Plot {
  const canvas = el('canvas', { role: 'img', 'aria-label': description });
  const element = el('div', { class: 'plot' }, canvas);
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

/** An oscilloscope's grid. */
export function drawGraticule(
  pen: CanvasRenderingContext2D,
  width: number,
  height: number,
  columns = 8,
  rows = 4,
): void {
  pen.fillStyle = COLORS.grid;
  for (let k = 1; k < columns; k++) pen.fillRect(Math.round((k * width) / columns), 0, 1, height);
  for (let k = 1; k < rows; k++) pen.fillRect(0, Math.round((k * height) / rows), width, 1);
}

export function drawLabel(
  pen: CanvasRenderingContext2D,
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

/** A plot under its title, with room on the right for a reading or a control. */
export function figure(title: string, plot: { element: HTMLElement }, ...extras: Node[]): HTMLElement {
  return el(
    'figure',
    { class: 'figure' },
    el('figcaption', {}, el('span', { class: 'label' }, title), ...extras),
    plot.element,
  );
}
