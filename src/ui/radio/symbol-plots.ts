import { formatQuantity } from '../../base/quantity.ts';
import { formatWord } from '../../core/words.ts';
import type { Engine } from '../../engine/engine.ts';
import type { Modem } from '../../modulation/modem.ts';
import { LO_BITS } from '../../receiver/local-oscillator.ts';
import { constellationOf, type Phasor } from '../../receiver/phasor.ts';
import { el, setText } from '../dom.ts';
import { fixed } from '../format.ts';
import { wordsPlot } from '../screen/plots/words-plot.ts';
import { COLORS } from '../styles/colors.ts';
import {
  canvasPlot,
  drawGraticule,
  drawLabel,
  drawRing,
  figure,
  type Painter,
  type Pixel,
  type Plot,
} from '../widgets/canvas.ts';
import type { Tuner } from './tuner.ts';

/** Enough to show a shape, and few enough to draw on every frame. */
const SHOWN = { points: 500, eyes: 80, symbols: 40, seconds: 4, fewestOffsets: 100 };
/** The plots reach this far past what is due, which leaves room for noise and overshoot. */
const HEADROOM = { level: 1.35, offset: 1.5 };

/** From the middle to the edge, in full levels. */
function reach(modem: Modem): number {
  return HEADROOM.level * Math.max(...constellationOf(modem).map(({ i }) => i));
}

function receiverPlot({ reception }: Tuner, description: string, paint: Painter): Plot {
  const plot = canvasPlot(description, paint);
  reception.watch(['readings'], plot.redraw);
  return plot;
}

/** Symbols go by too fast for seconds, so a message is drawn a few dozen at a time. */
export function wordsFigure(engine: Engine): HTMLElement {
  const { sources, transmitter, modem, clock } = engine;
  const duration = el('span', { class: 'hint mono' });
  let samples = SHOWN.seconds * clock;
  const span = (): number => {
    const source = sources.current;
    const isMessage = source === 'modem' && !transmitter.activity.state.sweeping;
    const symbols = isMessage ? SHOWN.symbols * modem.plan.state.modem.period : Infinity;
    if (source !== 'off') samples = Math.min(SHOWN.seconds * clock, symbols);
    setText(duration, formatQuantity(samples / clock, 's', 3));
    return samples;
  };
  return figure('Words', wordsPlot(engine, span), duration);
}

export function constellationFigure(tuner: Tuner): HTMLElement {
  const plot = receiverPlot(tuner, 'The received symbols on the I/Q plane', (pen, width, height) => {
    const { modem, reception } = tuner;
    const scale = Math.min(width, height) / 2 / reach(modem);
    const place = ({ i, q }: Phasor): Pixel => [width / 2 + scale * i, height / 2 - scale * q];
    drawGraticule(pen, width, height, 2, 2);
    for (const target of constellationOf(modem))
      drawRing(pen, place(target), Math.max(5, scale / 11), `${COLORS.amber}88`);
    pen.fillStyle = `${COLORS.trace}aa`;
    for (const { point } of reception.state.readings.slice(-SHOWN.points)) {
      const [x, y] = place(point);
      pen.fillRect(x - 1, y - 1, 2, 2);
    }
  });
  return figure('Constellation', plot);
}

export function eyeFigure(tuner: Tuner): HTMLElement {
  const description = "The eye: the matched filter's output over two symbols";
  const plot = receiverPlot(tuner, description, (pen, width, height) => {
    const { modem, reception } = tuner;
    const middle = modem.family === 'ask' ? 0.5 : 0;
    const scale = height / 2 / (1 - middle) / reach(modem);
    drawGraticule(pen, width, height, 2, 2);
    pen.strokeStyle = `${COLORS.trace}50`;
    for (const { eye } of reception.state.readings.slice(-SHOWN.eyes)) {
      pen.beginPath();
      for (const [k, value] of eye.entries())
        pen.lineTo((width * k) / (eye.length - 1), height / 2 - scale * (value - middle));
      pen.stroke();
    }
  });
  return figure('Eye', plot);
}

export function loopFigure({ settings }: Engine, tuner: Tuner): HTMLElement {
  const word = el('span', { class: 'hint mono loop-fcw' });
  const description = "The local oscillator's offset from the nominal carrier, symbol by symbol";
  const plot = receiverPlot(tuner, description, (pen, width, height) => {
    const { readings } = tuner.reception.state;
    const last = readings.at(-1);
    const sign = last && last.offset >= 0 ? '+' : '';
    setText(word, last ? `${formatWord(last.fcw, LO_BITS)} ${sign}${fixed(last.offset, 2)} Hz` : '');
    word.classList.toggle('above', sign === '');
    // The oscillator rests at the nominal frequency until a signal comes.
    const offsets = [0, ...readings.map(({ offset }) => offset)];
    const inLoop = tuner.input === 'loop';
    const target = inLoop ? settings.state.channelOffset : 0;
    const most = Math.ceil(HEADROOM.offset * Math.max(1, Math.abs(target), ...offsets.map(Math.abs)));
    const y = (offset: number): number => (height / 2) * (1 - offset / most);
    drawGraticule(pen, width, height, 1, 2);
    drawLabel(pen, `+${most} Hz`, width - 5, 10, 'right');
    drawLabel(pen, `−${most} Hz`, width - 5, height - 10, 'right');
    pen.fillStyle = `${COLORS.amber}88`;
    for (let x = 0; inLoop && x < width; x += 8) pen.fillRect(x, y(target), 4, 1);
    pen.beginPath();
    for (const [k, offset] of offsets.entries())
      pen.lineTo(4 + ((width - 8) * k) / Math.max(SHOWN.fewestOffsets, offsets.length), y(offset));
    pen.strokeStyle = COLORS.trace;
    pen.stroke();
  });
  settings.watch(['channelOffset'], plot.redraw);
  const root = figure('Loop FCW', plot);
  plot.element.append(word);
  return root;
}
