import { clamp } from '../../base/statistics.ts';
import { fcwToFrequency, UNITY_ACW } from '../../core/words.ts';
import type { Engine } from '../../engine/engine.ts';
import type { Words } from '../../engine/monitor.ts';
import { COLORS } from '../styles/colors.ts';
import {
  canvasPlot,
  drawBox,
  drawDot,
  drawGraticule,
  drawLabel,
  drawRing,
  type Pixel,
  type Plot,
} from '../widgets/canvas.ts';
import type { KeyWords } from './key-words.ts';

/** In pixels: the room that a digit's label needs, and the margin that holds the outermost. */
const [LABEL, MARGIN] = [12, 14];

type Place = (words: Pick<Words, 'fcw' | 'pcw' | 'acw'>) => Pixel;

/**
 * Where each digit belongs, in amber: on a ladder of tones if the digits change the FCW, or else on the I/Q plane.
 * The green dot is where the words that came back from the renderer lie.
 */
export function keyPlot({ monitor, keyer, settings, status }: Engine, keyWords: KeyWords): Plot {
  /** None while nothing that can be keyed is sounding. */
  const played = (): Words | null =>
    keyer.applies && status.state.source !== 'off' ? monitor.sounding.state.words : null;

  const plot = canvasPlot('Where each digit lands, and where the sound is', (pen, width, height) => {
    const { name, labels } = keyWords.shown.state;
    const bits = settings.state.accumulatorBits;
    const digits = [...labels.keys()].filter((digit) => keyer.fits(digit));
    const targets = digits.map((digit) => keyWords.wordsOf(digit));
    const size = clamp(Math.min(width, height) / 30, 3, 6);

    const ladder = (): Place => {
      const tones = targets.map(({ fcw }) => fcwToFrequency(fcw, 1, bits));
      const [low, high] = [Math.min(...tones), Math.max(...tones)];
      const place: Place = ({ fcw }) => {
        const share = high > low ? (fcwToFrequency(fcw, 1, bits) - low) / (high - low) : 0.5;
        return [width / 2, clamp(height - MARGIN - share * (height - 2 * MARGIN), 0, height)];
      };
      const crowded = height - 2 * MARGIN < LABEL * (targets.length - 1);
      for (const [k, target] of targets.entries()) {
        const [, y] = place(target);
        drawBox(pen, [2 * MARGIN, Math.round(y), width - 4 * MARGIN, 1], `${COLORS.amber}aa`);
        const x = crowded && k % 2 === 1 ? width - MARGIN : MARGIN;
        drawLabel(pen, String(digits[k]), x, y, 'center', COLORS.amber);
      }
      return place;
    };

    const plane = (): Place => {
      // ASK's levels lie along one ray, which then has the whole width.
      const onAxis = name === 'acw' && targets[0].pcw === 0;
      const [left, middle] = [onAxis ? MARGIN : width / 2, height / 2];
      const reach = onAxis ? width - 2 * MARGIN : Math.min(width, height) / 2 - MARGIN - size;
      const full = Math.max(...targets.map(({ acw }) => acw)) || UNITY_ACW;
      const polar = (pcw: number, radius: number): Pixel => {
        const angle = (2 * Math.PI * pcw) / 2 ** bits;
        return [left + radius * Math.cos(angle), middle - radius * Math.sin(angle)];
      };
      // A note starts louder than it sustains.
      const place: Place = ({ pcw, acw }) => polar(pcw, Math.min((reach * acw) / full, reach + size));
      drawGraticule(pen, width, height, 1, 2);
      drawBox(pen, [Math.round(left), 0, 1, height], COLORS.grid);
      drawRing(pen, [left, middle], reach, COLORS.grid);
      for (const [k, target] of targets.entries()) {
        const [x, y] = place(target);
        drawRing(pen, [x, y], size + 2, `${COLORS.amber}aa`);
        const beside: Pixel = name === 'pcw' ? polar(target.pcw, reach + size + 8) : [x, y + size + LABEL];
        drawLabel(pen, String(digits[k]), ...beside, 'center', COLORS.amber);
      }
      return place;
    };

    const place = name === 'fcw' ? ladder() : plane();
    const words = played();
    if (words && (words.acw > 0 || name === 'acw')) drawDot(pen, place(words), size, COLORS.trace);
  });

  let drawn = '';
  const follow = (): void => {
    const words = played();
    const next = words ? String([words.fcw, words.pcw, words.acw]) : '';
    if (next !== drawn) plot.redraw();
    drawn = next;
  };
  monitor.sounding.watch(['words'], follow);
  status.watch(['source'], follow);
  keyWords.shown.watch('all', plot.redraw);
  return plot;
}
