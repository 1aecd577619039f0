// What is drawn over the spectrum's trace, in the canvas's own pixels.
import type uPlot from 'uplot';
import { fixed } from '../format.ts';
import { COLORS, PLOT_FONT } from '../styles/colors.ts';
import { drawBox, drawLabel, type Pen } from '../widgets/canvas.ts';
import type { Points } from './peak-columns.ts';
import type { Peak } from './peaks.ts';
import type { Scene } from './scene.ts';

export interface PlotArea {
  pen: Pen;
  x(frequency: number): number;
  y(level: number): number;
  right: number;
}

/** Runs `draw` in CSS pixels, clipped to the plotting area. */
export function withinPlot(plot: uPlot, draw: (area: PlotArea) => void): void {
  const { ctx: pen, bbox } = plot;
  pen.save();
  pen.beginPath();
  pen.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  pen.clip();
  pen.translate(bbox.left, bbox.top);
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = PLOT_FONT;
  pen.lineWidth = 1;
  pen.beginPath();
  const right = bbox.width / devicePixelRatio;
  draw({
    pen,
    right,
    x: (frequency) => plot.valToPos(frequency, 'x'),
    y: (level) => plot.valToPos(level, 'y'),
  });
  pen.restore();
}

export function drawTrace({ pen, x, y }: PlotArea, { frequencies, levels }: Points, color: string): void {
  for (const [k, frequency] of frequencies.entries()) pen.lineTo(x(frequency), y(levels[k]));
  pen.strokeStyle = color;
  pen.stroke();
}

export function drawPredictions({ pen, x, y }: PlotArea, { predicted, treated, figures }: Scene): void {
  for (const { frequency, level } of predicted) {
    const [left, top] = [x(frequency), y(level + (figures?.measurement.level ?? 0)) - 2];
    pen.moveTo(left, top);
    pen.lineTo(left - 3.5, top - 6);
    pen.lineTo(left + 3.5, top - 6);
    pen.closePath();
  }
  pen.fillStyle = COLORS.amber;
  pen.strokeStyle = `${COLORS.amber}99`;
  if (treated) pen.stroke();
  else pen.fill();
}

/** A dashed line at the largest spur, labelled with its distance from the carrier. */
export function drawSfdrLine({ pen, y, right }: PlotArea, { figures, showsError }: Scene): void {
  const { level, sfdr } = figures?.measurement ?? {};
  if (showsError || !figures?.settled || typeof level !== 'number' || typeof sfdr !== 'number') return;
  const top = Math.round(y(level - sfdr)) + 0.5;
  pen.setLineDash([3, 4]);
  pen.strokeStyle = `${COLORS.text}66`;
  pen.moveTo(0, top);
  pen.lineTo(right, top);
  pen.stroke();
  drawBox(pen, [right - 78, top - 16, 78, 14], COLORS.screen);
  drawLabel(pen, `${fixed(-sfdr)} dBc`, right - 6, top - 9, 'right', COLORS.text);
}

export function drawMarker({ pen, x, y }: PlotArea, { frequency, level }: Peak, name: string): void {
  const [left, top] = [x(frequency), Math.max(6, y(level))];
  pen.moveTo(left, top - 6);
  pen.lineTo(left + 5, top);
  pen.lineTo(left, top + 6);
  pen.lineTo(left - 5, top);
  pen.closePath();
  pen.strokeStyle = COLORS.text;
  pen.lineWidth = 1.5;
  pen.stroke();
  drawLabel(pen, name, left + 8, top, 'left', COLORS.text);
}
