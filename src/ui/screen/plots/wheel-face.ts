import type { TracedSample } from '../../../engine/trace.ts';
import { COLORS } from '../../styles/colors.ts';
import { drawDot, drawLine, type Pen, type Pixel } from '../../widgets/canvas.ts';

/** More would run together at the wheel's size. */
const MAX_TICKS = 256;

export type Widths = { accumulatorBits: number; phaseBits: number };

/** The table's entries around a circle, the phase as a hand, and the entry that it addressed as a sector. */
export function drawWheel(
  pen: Pen,
  width: number,
  height: number,
  trail: TracedSample[],
  { accumulatorBits, phaseBits }: Widths,
): void {
  const radius = Math.max(20, Math.min(width, height) / 2 - 10);
  const at = (turns: number, distance: number): Pixel => [
    distance * Math.cos(2 * Math.PI * turns),
    -distance * Math.sin(2 * Math.PI * turns),
  ];
  pen.translate(width / 2, height / 2);
  pen.fillStyle = COLORS.grid;
  pen.fillRect(-radius, 0, 2 * radius, 1);
  pen.fillRect(0, -radius, 1, 2 * radius);

  const ticks = Math.min(MAX_TICKS, 2 ** phaseBits);
  pen.beginPath();
  for (let k = 0; k < ticks; k++) {
    pen.moveTo(...at(k / ticks, radius - 7));
    pen.lineTo(...at(k / ticks, radius));
  }
  pen.strokeStyle = COLORS.muted;
  pen.lineWidth = ticks > 64 ? 0.6 : 1.2;
  pen.stroke();

  const latest = trail.at(-1);
  if (!latest) return;
  const [from, to] = [latest.address, latest.address + 1].map(
    (address) => (-2 * Math.PI * address) / 2 ** phaseBits,
  );
  pen.beginPath();
  pen.moveTo(0, 0);
  pen.arc(0, 0, radius + 5, from, to, true);
  pen.closePath();
  pen.fillStyle = `${COLORS.trace}44`;
  pen.strokeStyle = COLORS.trace;
  pen.fill();
  pen.stroke();

  const tipOf = (phase: number): Pixel => at(phase / 2 ** accumulatorBits, radius - 14);
  trail.forEach(({ phase }, k) => {
    pen.globalAlpha = ((k + 1) / trail.length) ** 2;
    drawDot(pen, tipOf(phase), k === trail.length - 1 ? 3.5 : 2, COLORS.amber);
  });
  drawLine(pen, [at(0, 0), tipOf(latest.phase)], COLORS.amber, 2);
}
