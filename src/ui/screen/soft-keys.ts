import { RECORD_LENGTHS } from '../../analysis/meter.ts';
import { InputError } from '../../core/errors.ts';
import type { Hertz } from '../../core/words.ts';
import type { Engine } from '../../engine/engine.ts';
import { el } from '../dom.ts';
import { count } from '../format.ts';
import { bind } from '../page.ts';
import { button } from '../widgets/button.ts';
import { menu, segments } from '../widgets/choice.ts';
import { row } from '../widgets/layout.ts';
import { popover } from '../widgets/popover.ts';
import { toggle } from '../widgets/toggle.ts';
import type { Markers } from './markers.ts';
import type { Spectrum } from './readings.ts';
import type { SceneMaker } from './scene.ts';
import type { SpectrumPlot } from './spectrum.ts';

interface Parts {
  engine: Engine;
  scenes: SceneMaker;
  markers: Markers;
  plot: SpectrumPlot;
  savePicture(): Promise<void>;
}

export function axisKeyOf({ settings }: Engine): 'axis' | 'playAxis' {
  return settings.state.workspace === 'play' ? 'playAxis' : 'axis';
}

function holdKeys({ scenes: { holds } }: Parts): HTMLElement {
  const hold = (key: 'frozen' | 'maxHold', label: string, help: string): HTMLElement => {
    const element = button(label, () => holds.set({ [key]: !holds.state[key] }), { help });
    holds.watch([key], (state) => element.setAttribute('aria-pressed', String(state[key])));
    return element;
  };
  return el(
    'div',
    { class: 'joined' },
    hold('frozen', 'Freeze', 'Hold the screen still while the sound goes on'),
    hold('maxHold', 'Max hold', 'Keep the highest level that each frequency has reached'),
  );
}

function markerKeys({ scenes, markers, plot }: Parts): HTMLElement {
  const view = (): [Spectrum, [Hertz, Hertz]] => {
    const { main } = scenes.current();
    if (!main) throw new InputError('There is no trace to put a marker on: start audio first.');
    return [main.trace.spectrum, plot.span()];
  };
  const toggleDelta = (): void =>
    markers.placed.state.reference
      ? markers.placed.set({ reference: null })
      : markers.setReference(...view());
  const delta = button('Delta', toggleDelta, { help: 'Leave a reference here, and read the marker from it' });
  const clear = button('×', () => markers.clear(), { name: 'Clear markers' });
  markers.placed.watch('all', ({ marker, reference }) => {
    delta.ariaPressed = String(reference !== null);
    clear.hidden = marker === null;
  });
  return el(
    'div',
    { class: 'joined' },
    button('Peak search', () => markers.highestPeak(...view()), {
      help: 'Mark the strongest line. You can also click one',
    }),
    button('Next', () => markers.nextPeak(...view()), { name: 'Next peak' }),
    delta,
    clear,
  );
}

function viewMenu({ engine, savePicture }: Parts): HTMLElement {
  const axis = bind(engine, 'axis', ['playAxis', 'workspace']);
  return popover(
    'View',
    row(
      menu(
        bind(engine, 'averages'),
        [1, 4, 16, 64].map((records) => [records, records === 1 ? 'off' : `${records}×`]),
      ),
      menu(
        bind(engine, 'range'),
        [60, 100, 140, 180, 220].map((range) => [range, `${range} dB`]),
        (range) => `${range} dB`,
      ),
      segments({
        ...axis,
        get: () => engine.settings.state[axisKeyOf(engine)],
        set: (scale) => engine.settings.set({ [axisKeyOf(engine)]: scale }),
      }),
    ),
    row(
      segments(bind(engine, 'frequencyUnit'), [
        ['hertz', 'Hz'],
        ['cycles', 'cycles/sample'],
      ]),
      toggle(bind(engine, 'predictions')),
      button('Save PNG', savePicture),
    ),
  );
}

/** The row of keys under the glass. */
export function softKeys(parts: Parts): HTMLElement {
  const { engine, plot } = parts;
  const points = menu(
    bind(engine, 'points'),
    RECORD_LENGTHS.map((length) => [length, count(length)]),
  );
  points.classList.add('inline');
  const zoom = (symbol: string, name: string, action: () => void): HTMLElement =>
    button(symbol, action, { name, help: `${name}. You can also drag across the spectrum` });
  return el(
    'div',
    { class: 'soft-keys' },
    viewMenu(parts),
    points,
    holdKeys(parts),
    markerKeys(parts),
    el(
      'div',
      { class: 'joined zoom' },
      zoom('−', 'Zoom out', () => plot.zoomBy(1 / 3)),
      zoom('+', 'Zoom in', () => plot.zoomBy(3)),
      zoom('All', 'Show all', () => plot.zoomTo(null)),
    ),
  );
}
