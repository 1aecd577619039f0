import { el } from '../../dom.ts';
import { figure } from '../../plots/canvas.ts';
import { Store } from '../../state/store.ts';
import { bindTo } from '../../widgets/binding.ts';
import { menu } from '../../widgets/choice.ts';
import type { Tab } from '../../widgets/tabs.ts';
import { foldedScope } from './folded.ts';
import { phaseErrorPlot } from './phase-error.ts';
import { triggeredScope } from './triggered.ts';

function build(): HTMLElement {
  const view = new Store({ samples: 64, steps: 16 });
  const time = menu(
    bindTo(view, 'samples', { label: 'Time', help: 'samples across the screen' }),
    [16, 64, 256, 1024, 4096].map((samples) => [samples, `${samples} samples`]),
  );
  const phase = menu(bindTo(view, 'steps', { label: 'Phase', help: 'table steps across the screen' }), [
    [16, '16 steps'],
    [64, '64 steps'],
    [Number.POSITIVE_INFINITY, 'one cycle'],
  ]);
  return el(
    'div',
    { class: 'columns' },
    figure(
      'Triggered scope',
      triggeredScope(() => view.state.samples),
      time,
    ),
    figure(
      "The table's steps",
      foldedScope(() => view.state.steps),
      phase,
    ),
    figure(
      'Phase error',
      phaseErrorPlot(),
      el('span', { class: 'hint' }, 'in table steps, sample by sample'),
    ),
  );
}

export const tab: Tab = { label: 'Scope', build };
