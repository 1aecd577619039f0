import type { TracedSample } from '../../../engine/trace.ts';
import { COLORS } from '../../styles/colors.ts';

const MOST_TICKS = 256;

/** The table's entries around a circle, the phase as a hand, and the entry that it addressed as a sector. */
export function drawWheel(
  pen: CanvasRenderingContext2D,
  width: number,
  height: number,
  trail: TracedSample[],
  { accumulatorBits, phaseBits }: { accumulatorBits: number; phaseBits: number },
): void {
  const radius = Math.max(20, Math.min(width, height) / 2 - 10);
  const at = (turns: number, distance: number): [number, number] => [
    distance * Math.cos(2 * Math.PI * turns),
    -distance * Math.sin(2 * Math.PI * turns),
  ];
  const dot = (turns: number, size: number): void => {
    pen.beginPath();
    pen.arc(...at(turns, radius - 14), size, 0, 2 * Math.PI);
    pen.fill();
  };
  pen.translate(width / 2, height / 2);
  pen.fillStyle = COLORS.grid;
  pen.fillRect(-radius, 0, 2 * radius, 1);
  pen.fillRect(0, -radius, 1, 2 * radius);

  const ticks = Math.min(MOST_TICKS, 2 ** phaseBits);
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

  pen.fillStyle = COLORS.amber;
  trail.forEach(({ phase }, k) => {
    pen.globalAlpha = ((k + 1) / trail.length) ** 2;
    dot(phase / 2 ** accumulatorBits, k === trail.length - 1 ? 3.5 : 2);
  });
  pen.beginPath();
  pen.moveTo(0, 0);
  pen.lineTo(...at(latest.phase / 2 ** accumulatorBits, radius - 14));
  pen.strokeStyle = COLORS.amber;
  pen.lineWidth = 2;
  pen.stroke();
}
