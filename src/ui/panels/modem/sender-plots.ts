import { formatQuantity } from '../../../core/quantity.ts';
import type { Keying } from '../../../modulation/keying.ts';
import { el, setText } from '../../dom.ts';
import { context } from '../../engine/context.ts';
import { played } from '../../engine/samples.ts';
import { keyingsBetween } from '../../engine/word-log.ts';
import { link } from '../../modem/link.ts';
import { canvasPlot, drawLabel, figure } from '../../plots/canvas.ts';
import { everyFrame } from '../../plots/frames.ts';
import { waterfall } from '../../plots/waterfall.ts';
import { COLORS } from '../../styles/colors.ts';

const SHOWN = { symbols: 40, seconds: 4 };
const LABEL_WIDTH = 34;

/** The stretch of samples to draw. Symbols go by too fast for seconds, and their last few stay to be looked at. */
function stretch(): [from: number, to: number] {
  const { period } = link.state.modem;
  const [last] = keyingsBetween(played.end, played.end);
  const recent = keyingsBetween(last.at - period, played.end);
  if (!recent.some(({ symbol }) => symbol !== undefined))
    return [played.end - SHOWN.seconds * context.sampleRate, played.end];
  const to = Math.min(played.end, last.at + 2 * period);
  return [to - SHOWN.symbols * period, to];
}

/** Each word's name, and its height from 0 to 1. */
function lanes(keyings: Keying[]): [string, (keying: Keying) => number][] {
  const sounding = keyings.filter(({ amplitude }) => amplitude > 0).map(({ frequency }) => frequency);
  const [low, high] = [Math.min, Math.max].map((pick) => sounding.reduce((a, b) => pick(a, b), sounding[0]));
  return [
    [
      'FCW',
      ({ frequency }) => (high > low ? Math.max(0, Math.min(1, (frequency - low) / (high - low))) : 0.5),
    ],
    ['PCW', ({ phase }) => phase],
    ['ACW', ({ amplitude }) => amplitude],
  ];
}

export function wordsFigure(): HTMLElement {
  const duration = el('span', { class: 'hint mono' });
  const plot = canvasPlot('The three control words against time', (pen, width, height) => {
    const [from, to] = stretch();
    const keyings = keyingsBetween(from, to);
    const x = (at: number): number =>
      LABEL_WIDTH + (width - LABEL_WIDTH - 4) * Math.max(0, (at - from) / (to - from));
    setText(duration, formatQuantity((to - from) / context.sampleRate, 's', 3));
    lanes(keyings).forEach(([name, heightOf], lane) => {
      const y = (keying: Keying): number => ((lane + 0.85 - 0.7 * heightOf(keying)) * height) / 3;
      drawLabel(pen, name, 5, ((lane + 0.5) * height) / 3);
      pen.fillStyle = COLORS.grid;
      pen.fillRect(0, Math.round(((lane + 1) * height) / 3), width, 1);
      pen.beginPath();
      const stride = Math.ceil(keyings.length / width);
      for (let k = 0; k < keyings.length; k += stride) {
        pen.lineTo(x(keyings[k].at), y(keyings[k]));
        pen.lineTo(x(keyings[k + stride]?.at ?? to), y(keyings[k]));
      }
      pen.strokeStyle = COLORS.amber;
      pen.stroke();
    });
  });
  everyFrame(plot.element, plot.redraw);
  return figure('Words', plot, duration);
}

export function bandFigure(): HTMLElement {
  const span = (): [number, number] => {
    const { channels, shift, points, baud, clock } = link.state.modem;
    const top = Math.max(...channels) + (points.length * shift) / 2 + 2 * baud;
    return [0, Math.min(0.5, Math.max(4000, 2000 * Math.ceil(top / 2000)) / clock)];
  };
  return figure('Waterfall', waterfall({ points: 2048, hop: 512, span, floor: () => -55 }));
}
