import type { Spectrum } from '../../analysis/measurement.ts';
import { RECORD_LENGTHS } from '../../analysis/points.ts';
import { InputError } from '../../base/errors.ts';
import type { Hertz } from '../../core/words.ts';
import type { Engine } from '../../engine/engine.ts';
import type { Store } from '../../engine/store.ts';
import { bind } from '../bindings.ts';
import { count } from '../format.ts';
import { alsoWatching, type Binding } from '../widgets/binding.ts';
import { button } from '../widgets/button.ts';
import { menu, segments } from '../widgets/choice.ts';
import { div, row } from '../widgets/layout.ts';
import { popover } from '../widgets/popover.ts';
import { toggle } from '../widgets/toggle.ts';
import type { Markers } from './markers.ts';
import type { Readings } from './readings.ts';
import type { SceneMaker } from './scene.ts';
import type { SpectrumPlot } from './spectrum.ts';

/** How many times one press narrows or widens the view. */
const ZOOM_STEP = 3;

interface Parts {
  engine: Engine;
  readings: Store<Readings>;
  scenes: SceneMaker;
  markers: Markers;
  plot: SpectrumPlot;
  savePicture(): Promise<void>;
}

export function axisKeyOf({ settings }: Engine): 'axis' | 'playAxis' {
  return settings.state.workspace === 'play' ? 'playAxis' : 'axis';
}

/** A setting of the live meter, which has no say in how a file is measured. */
function liveOnly({ engine, readings }: Parts, key: 'points' | 'averages'): Binding<number> {
  const reason = 'This is for live sound. A capture has choices of its own in Bench.';
  const whyNot = (): string | undefined => (readings.state.capture ? reason : undefined);
  return { ...alsoWatching(bind(engine, key), readings, ['capture']), whyNot };
}

function holdKeys({ scenes: { holds } }: Parts): HTMLElement {
  const hold = (key: 'frozen' | 'maxHold', label: string, help: string): HTMLElement => {
    const element = button(label, () => holds.set({ [key]: !holds.state[key] }), { help });
    holds.watch([key], (state) => element.setAttribute('aria-pressed', String(state[key])));
    return element;
  };
  return div(
    'joined',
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
  return div(
    'joined',
    button('Peak search', () => markers.highestPeak(...view()), {
      help: 'Mark the strongest line. You can also click one',
    }),
    button('Next', () => markers.nextPeak(...view()), { name: 'Next peak' }),
    delta,
    clear,
  );
}

function viewMenu(parts: Parts): HTMLElement {
  const { engine, savePicture } = parts;
  const axis = bind(engine, 'axis', ['playAxis', 'workspace']);
  return popover(
    'View',
    row(
      menu(
        liveOnly(parts, 'averages'),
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

/** The row of keys under the display. */
export function softKeys(parts: Parts): HTMLElement {
  const { plot } = parts;
  const points = menu(
    liveOnly(parts, 'points'),
    RECORD_LENGTHS.map((length) => [length, count(length)]),
  );
  points.classList.add('inline');
  const zoom = (symbol: string, name: string, action: () => void): HTMLElement =>
    button(symbol, action, { name, help: `${name}. You can also drag across the spectrum` });
  return div(
    'line soft-keys',
    viewMenu(parts),
    points,
    holdKeys(parts),
    markerKeys(parts),
    div(
      'joined zoom',
      zoom('−', 'Zoom out', () => plot.zoomBy(1 / ZOOM_STEP)),
      zoom('+', 'Zoom in', () => plot.zoomBy(ZOOM_STEP)),
      zoom('All', 'Show all', () => plot.zoomTo(null)),
    ),
  );
}
