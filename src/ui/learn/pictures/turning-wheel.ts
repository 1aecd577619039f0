import { formatQuantity } from '../../../core/quantity.ts';
import { fcwToFrequency } from '../../../core/words.ts';
import type { Engine } from '../../../engine/engine.ts';
import { MIX_FULL_SCALE } from '../../../render/ensemble/ensemble.ts';
import { count } from '../../format.ts';
import { COLORS } from '../../styles/colors.ts';
import { drawLabel, type Plot } from '../../widgets/canvas.ts';
import { curve, dot, level, line, liveSketch, type Pen, type Point, TURN } from './sketch.ts';

/** Above this many turns a second, frames cannot follow the hand. */
const BLUR_HERTZ = 6;
const MOST_SHOWN = { seconds: 4, turns: 8 };
const MARKS = 64;

/** Returns the tip of the hand. */
function drawFace(pen: Pen, centre: Point, radius: number, turns: number, blurred: boolean): Point {
  const at = (place: number, share = 1): Point => [
    centre[0] + share * radius * Math.cos(TURN * place),
    centre[1] - share * radius * Math.sin(TURN * place),
  ];
  pen.beginPath();
  pen.moveTo(...centre);
  pen.arc(...centre, radius, 0, blurred ? -TURN : -TURN * turns, true);
  pen.fillStyle = `${COLORS.amber}22`;
  pen.fill();
  for (let k = 0; k < MARKS; k++) {
    line(pen, [at(k / MARKS, k % 16 ? 0.96 : 0.9), at(k / MARKS)], COLORS.muted);
    if (blurred) line(pen, [centre, at(k / MARKS + Math.random())], `${COLORS.amber}44`, 2);
  }
  if (!blurred) line(pen, [centre, at(turns)], COLORS.amber, 3);
  dot(pen, centre, 4, COLORS.amber);
  return at(turns);
}

/** The accumulator as a hand, beside the samples that it has just played. */
export function turningWheel(engine: Engine): Plot {
  const { played } = engine.monitor;
  return liveSketch(
    engine,
    'The phase wheel, and the sine that it traces',
    0,
    (pen, width, height, { words, bits }) => {
      const { acc, fcw, pcw } = words;
      const hertz = Math.abs(fcwToFrequency(fcw, engine.clock, bits));
      const turns = ((acc + pcw) / 2 ** bits) % 1;
      const blurred = hertz > BLUR_HERTZ;
      const radius = Math.max(10, Math.min(height / 2 - 36, width * 0.19));
      const centre: Point = [radius + width * 0.03, height / 2];
      const [left, right] = [2 * centre[0], width - 14];

      const seconds = Math.min(MOST_SHOWN.seconds, MOST_SHOWN.turns / hertz);
      // A fast wave is drawn from the hand's last pass through zero, which holds it still.
      const skipped = blurred ? (turns * engine.clock) / hertz : 0;
      const [samples] = played.latest(
        Math.min(played.length, Math.ceil(seconds * engine.clock + skipped) + 2),
      );
      const heightAt = (across: number): number => {
        const sample =
          samples[Math.round(samples.length - 1 - skipped - across * seconds * engine.clock)] ?? 0;
        return centre[1] - (radius * sample) / MIX_FULL_SCALE;
      };
      level(pen, centre[1], centre[0] - radius, right, COLORS.line);
      const tip = drawFace(pen, centre, radius, turns, blurred);
      line(pen, curve(left, right, heightAt), COLORS.trace, 2.5);
      if (!blurred) {
        level(pen, tip[1], tip[0], left, COLORS.muted, true);
        dot(pen, tip, 6, COLORS.amber);
        dot(pen, [left, heightAt(0)], 5, COLORS.trace);
      }

      const [above, below] = [
        Math.max(15, centre[1] - radius - 44),
        Math.min(height - 15, centre[1] + radius + 36),
      ];
      const full = count(2 ** bits);
      drawLabel(
        pen,
        `Accumulator ${count(acc).padStart(full.length)} of ${full}`,
        14,
        above,
        'left',
        COLORS.amber,
      );
      drawLabel(pen, `+ ${count(fcw)} a tick`, 14, below, 'left', COLORS.text);
      const span =
        seconds < 1 ? `${Number((1000 * seconds).toPrecision(2))} ms` : `${Number(seconds.toPrecision(2))} s`;
      drawLabel(
        pen,
        `${formatQuantity(Number(hertz.toFixed(1)), 'Hz', 3)}, last ${span}`,
        right,
        below,
        'right',
        COLORS.trace,
      );
    },
  );
}
