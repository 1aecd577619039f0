import './screen.css';
import { RECORD_LENGTHS } from '../../analysis/meter.ts';
import { el, setText } from '../dom.ts';
import { count, fixed } from '../format.ts';
import { startMeters } from '../meter/live.ts';
import { readings } from '../meter/readings.ts';
import { currentScene, type Scene, watchScene } from '../meter/scene.ts';
import { onDemand } from '../plots/frames.ts';
import { SpectrumPlot } from '../plots/spectrum.ts';
import { bind } from '../widgets/binding.ts';
import { button } from '../widgets/button.ts';
import { menu, segments } from '../widgets/choice.ts';
import { toggle } from '../widgets/toggle.ts';
import { headlineFigures, verdict } from './figures.ts';

function legend(): [HTMLElement, (scene: Scene) => void] {
  const [main, other, predicted] = ['main', 'other', 'predicted'].map((name) =>
    el('span', { class: `key ${name}` }),
  );
  const show = (scene: Scene): void => {
    const sfdr = scene.other?.reading.measurement.sfdr;
    setText(main, scene.main?.label ?? '');
    setText(other, scene.other ? `${scene.other.label}: SFDR ${fixed(sfdr)} dB` : '');
    setText(
      predicted,
      scene.predicted.length === 0 ? '' : scene.treated ? 'Predicted for plain truncation' : 'Predicted',
    );
  };
  return [el('div', { class: 'legend' }, main, other, predicted), show];
}

function zoomButtons(plot: SpectrumPlot): HTMLElement {
  const named = (symbol: string, name: string, action: () => void): HTMLElement =>
    Object.assign(button(symbol, action), {
      ariaLabel: name,
      title: `${name}. You can also drag across the spectrum.`,
    });
  return el(
    'div',
    { class: 'zoom' },
    named('−', 'Zoom out', () => plot.zoomBy(1 / 3)),
    named('+', 'Zoom in', () => plot.zoomBy(3)),
    named('All', 'Show all', () => plot.showAll()),
  );
}

/** The headline figures, the spectrum and the meter's controls. */
export function screen(): HTMLElement {
  startMeters();
  const plot = new SpectrumPlot();
  const [figures, showFigures] = headlineFigures();
  const [keys, showLegend] = legend();
  const verdictLine = el('span');
  const closeFile = button('Close file', () => readings.set({ capture: null }));
  const glass = el(
    'div',
    { class: 'glass' },
    figures,
    el('div', { class: 'plot-head' }, keys, plot.cursorText),
    plot.element,
    el('p', { class: 'verdict' }, verdictLine, closeFile),
  );
  watchScene(
    onDemand(glass, () => {
      const scene = currentScene();
      showFigures(scene);
      showLegend(scene);
      setText(verdictLine, verdict(scene));
      closeFile.hidden = readings.state.capture === null;
    }),
  );
  const softKeys = el(
    'div',
    { class: 'row soft-keys' },
    menu(
      bind('points'),
      RECORD_LENGTHS.map((points) => [points, count(points)]),
    ),
    menu(
      bind('averages'),
      [1, 4, 16, 64].map((records) => [records, records === 1 ? 'off' : `${records}×`]),
    ),
    segments(bind('axis')),
    segments(bind('frequencyUnit'), [
      ['hertz', 'Hz'],
      ['cycles', 'cycles/sample'],
    ]),
    toggle(bind('predictions')),
    zoomButtons(plot),
  );
  return el('section', { class: 'card screen', 'aria-label': 'Meter' }, glass, softKeys);
}
