import { formatWord } from '../../../core/words.ts';
import { constellationOf } from '../../../modulation/receiver/constellation.ts';
import { LO_BITS } from '../../../modulation/receiver/local-oscillator.ts';
import { el, setText } from '../../dom.ts';
import { keys } from '../../engine/live-keying.ts';
import { fixed } from '../../format.ts';
import { link } from '../../modem/link.ts';
import { reception } from '../../modem/reception.ts';
import { canvasPlot, drawGraticule, drawLabel, figure, type Painter, type Plot } from '../../plots/canvas.ts';
import { settings } from '../../state/settings.ts';
import { COLORS } from '../../styles/colors.ts';

const SHOWN = { points: 500, eyes: 80 };

/** From the middle to the edge, in full levels. */
function reach(): number {
  return 1.35 * Math.max(...constellationOf(link.state.modem).map(({ i }) => i));
}

function receiverPlot(description: string, paint: Painter): Plot {
  const plot = canvasPlot(description, paint);
  reception.watch(['readings'], plot.redraw);
  keys.watch(['picked'], plot.redraw);
  return plot;
}

export function constellationFigure(): HTMLElement {
  const plot = receiverPlot('The received symbols on the I/Q plane', (pen, width, height) => {
    const { modem } = link.state;
    const scale = Math.min(width, height) / 2 / reach();
    const place = ({ i, q }: { i: number; q: number }): [number, number] => [
      width / 2 + scale * i,
      height / 2 - scale * q,
    ];
    drawGraticule(pen, width, height, 2, 2);
    constellationOf(modem).forEach((target, symbol) => {
      const picked = !modem.hopping && keys.state.picked?.digit === symbol;
      pen.beginPath();
      pen.arc(...place(target), 6, 0, 2 * Math.PI);
      pen.strokeStyle = `${COLORS.amber}88`;
      pen.fillStyle = COLORS.amber;
      if (picked) pen.fill();
      else pen.stroke();
    });
    pen.fillStyle = `${COLORS.trace}aa`;
    for (const { point } of reception.state.readings.slice(-SHOWN.points)) {
      const [x, y] = place(point);
      pen.fillRect(x - 1, y - 1, 2, 2);
    }
  });
  return figure('Constellation', plot);
}

export function eyeFigure(): HTMLElement {
  const plot = receiverPlot("The eye: the matched filter's output over two symbols", (pen, width, height) => {
    const middle = link.state.modem.family === 'ask' ? 0.5 : 0;
    drawGraticule(pen, width, height, 2, 2);
    pen.strokeStyle = `${COLORS.trace}50`;
    for (const { eye } of reception.state.readings.slice(-SHOWN.eyes)) {
      pen.beginPath();
      for (const [k, value] of eye.entries()) {
        pen.lineTo(
          (width * k) / (eye.length - 1),
          (height / 2) * (1 - (value - middle) / (1 - middle) / reach()),
        );
      }
      pen.stroke();
    }
  });
  return figure('Eye', plot);
}

export function loopFigure(): HTMLElement {
  const word = el('span', { class: 'hint mono loop-fcw' });
  const plot = receiverPlot(
    "The local oscillator's offset from the nominal carrier, symbol by symbol",
    (pen, width, height) => {
      const { readings, source } = reception.state;
      const last = readings.at(-1);
      setText(
        word,
        last
          ? `${formatWord(last.fcw, LO_BITS)} ${last.offset < 0 ? '' : '+'}${fixed(last.offset, 2)} Hz`
          : '',
      );
      // The oscillator rests at the nominal frequency until a signal comes.
      const offsets = [0, ...readings.map(({ offset }) => offset)];
      const target = source === 'loop' ? settings.state.channelOffset : 0;
      const most = Math.ceil(1.2 * Math.max(1, Math.abs(target), ...offsets.map(Math.abs)));
      const y = (offset: number): number => (height / 2) * (1 - offset / most);
      drawGraticule(pen, width, height, 1, 2);
      drawLabel(pen, `+${most} Hz`, width - 5, 10, 'right');
      drawLabel(pen, `−${most} Hz`, width - 5, height - 10, 'right');
      pen.fillStyle = `${COLORS.amber}88`;
      for (let x = 0; source === 'loop' && x < width; x += 8) pen.fillRect(x, y(target), 4, 1);
      pen.beginPath();
      for (const [k, offset] of offsets.entries())
        pen.lineTo(4 + ((width - 8) * k) / Math.max(100, offsets.length), y(offset));
      pen.strokeStyle = COLORS.trace;
      pen.stroke();
    },
  );
  settings.watch(['channelOffset'], plot.redraw);
  return figure('Loop FCW', plot, word);
}
