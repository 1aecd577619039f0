import './waveform.css';
import { WAVEFORM_NAMES, type Waveform } from '../../../core/waveform.ts';
import { MAX_CYCLE_BYTES, readCycle } from '../../../formats/cycle.ts';
import { el } from '../../dom.ts';
import { figure } from '../../plots/canvas.ts';
import { settings } from '../../state/settings.ts';
import { bind } from '../../widgets/binding.ts';
import { segments } from '../../widgets/choice.ts';
import { acceptDrops, type FileKind, fileButton } from '../../widgets/file-input.ts';
import { notify } from '../../widgets/notice.ts';
import type { Tab } from '../../widgets/tabs.ts';
import { toggle } from '../../widgets/toggle.ts';
import { drawingPad } from './drawing.ts';
import { harmonicSliders } from './harmonics.ts';

/** The cycle goes into the page's address, which has to stay short enough to share. */
const LONGEST_CYCLE = 4096;

const CYCLE_FILE: FileKind = {
  name: 'a single cycle',
  endings: ['.wav', '.csv', '.txt'],
  maxBytes: MAX_CYCLE_BYTES,
  open(bytes, fileName) {
    const { cycle } = readCycle(bytes, LONGEST_CYCLE);
    settings.set({ waveform: { cycle: cycle.map((value) => Number(value.toPrecision(7))) } });
    notify(`${fileName} is in the table.`);
  },
};

function build(): HTMLElement {
  const shapes = segments<Waveform>(
    { ...bind('waveform'), field: { label: 'Shape', help: 'what the table holds' } },
    WAVEFORM_NAMES.map((name) => [name, name]),
  );
  const hint =
    'Without the band limit, harmonics past clock/2 fold back as they would in hardware. Try a saw on a high note.';
  const panel = el(
    'div',
    { class: 'columns waveform' },
    el(
      'div',
      { class: 'stack' },
      shapes,
      toggle(bind('bandLimit')),
      el('p', { class: 'hint' }, hint),
      fileButton('Load a single cycle (WAV, CSV)…', CYCLE_FILE),
    ),
    figure('The table', drawingPad(), el('span', { class: 'hint' }, 'drag to draw, or drop a cycle here')),
    figure('Harmonics', { element: harmonicSliders() }),
  );
  acceptDrops(CYCLE_FILE, panel);
  return panel;
}

export const tab: Tab = { label: 'Waveform', build };
