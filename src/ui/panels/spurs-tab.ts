import { el } from '../dom.ts';
import { fixed } from '../format.ts';
import { currentScene, watchScene } from '../meter/scene.ts';
import { onDemand } from '../plots/frames.ts';
import { frequencyText } from '../plots/spectrum.ts';
import type { Tab } from '../widgets/tabs.ts';

const ROWS = 7;

function rows(): HTMLElement[] {
  const { figures, predicted, clock } = currentScene();
  const spurs = figures?.settled ? figures.measurement.spurs : [];
  if (!figures || spurs.length === 0)
    return [el('tr', {}, el('td', { colspan: 3 }, 'No spur of a steady tone stands out of the noise.'))];
  return spurs.slice(0, ROWS).map(({ frequency, level }) => {
    const match = predicted.find(
      (line) => Math.abs(line.frequency - frequency) < 2 * figures.spectrum.binWidth,
    );
    const cells = [frequencyText(frequency, clock), fixed(level, 2), fixed(match?.level, 2)];
    return el('tr', {}, ...cells.map((text) => el('td', {}, text)));
  });
}

function build(): HTMLElement {
  const body = el('tbody');
  const head = el(
    'tr',
    {},
    ...['Frequency', 'Measured, dBc', 'Predicted, dBc'].map((text) => el('th', {}, text)),
  );
  const text =
    'Truncating the phase to B bits puts a spur at (1 + m·2^B) times the frequency for every whole m, folded back below clock/2, ' +
    'and about 1/|1 + m·2^B| as high as the carrier. The prediction uses only N, B and the FCW; the measurement only the played samples.';
  const notes = el(
    'div',
    { class: 'stack' },
    el('h2', { class: 'heading' }, 'Theory and measurement'),
    el('p', {}, text),
  );
  const panel = el(
    'div',
    { class: 'columns' },
    el('table', { class: 'table' }, el('thead', {}, head), body),
    notes,
  );
  watchScene(onDemand(panel, () => body.replaceChildren(...rows())));
  return panel;
}

export const tab: Tab = { label: 'Spurs', build };
