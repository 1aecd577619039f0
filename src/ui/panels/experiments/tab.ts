import './experiments.css';
import { defaultsOf } from '../../../core/fields.ts';
import { el } from '../../dom.ts';
import { setBrowserOscillator } from '../../engine/browser-oscillator.ts';
import { playTestTone } from '../../engine/carrier.ts';
import { setComparing } from '../../engine/comparison.ts';
import { setErrorOnly } from '../../engine/error-only.ts';
import { METER_FIELDS, TONE_FIELDS } from '../../state/fields.ts';
import { settings } from '../../state/settings.ts';
import { button } from '../../widgets/button.ts';
import { row } from '../../widgets/layout.ts';
import type { Tab } from '../../widgets/tabs.ts';
import { EXPERIMENTS, type Experiment, type Step } from './experiments.ts';

const INTRODUCTION =
  'A direct digital synthesizer adds a frequency word to a phase accumulator on every sample, and looks the phase up in a table. ' +
  'The table is smaller than the accumulator, and you can hear what that costs. Each experiment sets the controls and plays at once.';

function play(experiment: Experiment, step: Step): void {
  settings.set({
    designClock: 0,
    ...defaultsOf({ ...TONE_FIELDS, ...METER_FIELDS }),
    output: 'sin',
    predictions: true,
    ...experiment.settings,
    ...step.settings,
  });
  playTestTone();
  setErrorOnly(step.errorOnly ?? false);
}

/** Buttons of which the last one clicked stays lit. */
function exclusiveButtons<Item>(
  items: Item[],
  label: (item: Item) => string,
  choose: (item: Item) => void,
): HTMLElement[] {
  const buttons = items.map((item, chosen) =>
    button(label(item), () => {
      for (const [index, each] of buttons.entries())
        each.setAttribute('aria-pressed', String(index === chosen));
      choose(item);
    }),
  );
  return buttons;
}

function build(): HTMLElement {
  const notes = el('div', { class: 'stack notes', 'aria-live': 'polite' });
  notes.append(el('h2', { class: 'heading' }, 'Start here'), el('p', {}, INTRODUCTION));
  const open = (experiment: Experiment): void => {
    const steps = exclusiveButtons(
      experiment.steps,
      ({ label }) => label,
      (step) => play(experiment, step),
    );
    setComparing(false);
    steps[0].click();
    setBrowserOscillator(experiment.withBrowserOscillator ?? false);
    notes.replaceChildren(
      el('h2', { class: 'heading' }, experiment.title),
      el('p', {}, experiment.text),
      row(...steps, experiment.finding && el('span', { class: 'finding' }, experiment.finding())),
    );
  };
  const list = el(
    'div',
    { class: 'experiment-list' },
    ...exclusiveButtons(EXPERIMENTS, ({ title }) => title, open),
  );
  return el('div', { class: 'experiments' }, list, notes);
}

export const tab: Tab = { label: 'Experiments', build };
