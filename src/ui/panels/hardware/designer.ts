import type { Hertz } from '../../../core/words.ts';
import { describeDesigns } from '../../../hardware/design/describe.ts';
import type { DesignReport } from '../../../hardware/designer.ts';
import { askWorker } from '../../ask-worker.ts';
import { el, setText } from '../../dom.ts';
import { settings } from '../../state/settings.ts';
import { bind } from '../../widgets/binding.ts';
import { button } from '../../widgets/button.ts';
import { hertzEntry, numberEntry } from '../../widgets/entry.ts';
import { row } from '../../widgets/layout.ts';
import { listenToDesign } from './listen.ts';

const INTRODUCTION =
  'Finds the smallest table of each technique, by rendering candidates at their worst FCWs and measuring them.';

function designTable(report: DesignReport, clock: Hertz): HTMLElement {
  const [heading, ...rows] = describeDesigns(report).rows;
  const body = report.designs.map(({ technique, nco, worstFcw, points }, k) => {
    const listen = button('Listen', () => {
      settings.set({ points, output: 'sin' });
      listenToDesign(nco, worstFcw, clock, 'This is its worst FCW.');
    });
    listen.ariaLabel = `Listen to ${technique}`;
    return el(
      'tr',
      {},
      el('td', {}, listen),
      ...rows[k].map((cell, column) => el('td', { 'data-name': column > 0 && heading[column] }, cell)),
    );
  });
  const head = el('tr', {}, el('td'), ...heading.map((cell) => el('th', {}, cell)));
  return el('table', { class: 'table' }, el('thead', {}, head), el('tbody', {}, ...body));
}

export function designerPanel(): HTMLElement {
  const notes = el('p', { class: 'hint', role: 'status' }, INTRODUCTION);
  const results = el('div', { class: 'designs', role: 'group', 'aria-label': 'Designs', tabindex: 0 });
  const start = button(
    'Design',
    async () => {
      const { targetSfdr: sfdr, targetResolution: resolution, targetClock: clock } = settings.state;
      start.disabled = true;
      results.replaceChildren();
      setText(notes, 'Rendering and measuring…');
      let outcome = INTRODUCTION;
      try {
        const worker = new Worker(new URL('./design-worker.ts', import.meta.url), { type: 'module' });
        const report = await askWorker<DesignReport>(worker, { sfdr, resolution, clock });
        results.replaceChildren(designTable(report, clock));
        outcome = describeDesigns(report).notes.join(' ');
      } finally {
        start.disabled = false;
        setText(notes, outcome);
      }
    },
    'primary',
  );
  const inputs = row(
    numberEntry(bind('targetSfdr')),
    hertzEntry(bind('targetResolution')),
    hertzEntry(bind('targetClock')),
    start,
  );
  return el('div', { class: 'columns' }, el('div', { class: 'stack' }, inputs, notes), results);
}
