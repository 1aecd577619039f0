import './modem.css';
import { el } from '../../dom.ts';
import { RECORDING_FILE, startReceiver } from '../../modem/receiver.ts';
import { acceptDrops } from '../../widgets/file-input.ts';
import type { Tab } from '../../widgets/tabs.ts';
import { hopSection } from './hop.ts';
import { receiveSection } from './receive.ts';
import { constellationFigure, eyeFigure, loopFigure } from './receiver-plots.ts';
import { sendSection } from './send.ts';
import { bandFigure, wordsFigure } from './sender-plots.ts';

function build(): HTMLElement {
  startReceiver();
  const panel = el(
    'div',
    { class: 'stack modem' },
    el('div', { class: 'columns' }, sendSection(), hopSection(), receiveSection()),
    el(
      'div',
      { class: 'modem-plots' },
      wordsFigure(),
      bandFigure(),
      constellationFigure(),
      eyeFigure(),
      loopFigure(),
    ),
  );
  acceptDrops(RECORDING_FILE, panel);
  return panel;
}

export const tab: Tab = { label: 'Modem', build };
