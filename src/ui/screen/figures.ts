import { hasFigures, MOST_SIGNAL_TO_ERROR } from '../../analysis/error-measurement.ts';
import type { Measurement } from '../../analysis/measurement.ts';
import type { Engine } from '../../engine/engine.ts';
import { el, setText } from '../dom.ts';
import { fixed } from '../format.ts';
import { term } from '../widgets/layout.ts';
import { frequencyText } from './axis.ts';
import type { Scene } from './scene.ts';

type Figure<Key extends string> = [label: string, help: string, key: Key, unit: string];
type Row = [HTMLElement, (scene: Scene) => void];

const FIGURES: Figure<keyof Measurement>[] = [
  ['SFDR', 'spurious-free dynamic range: the carrier over the largest spur', 'sfdr', 'dB'],
  ['SINAD', 'the carrier over all noise and distortion', 'sinad', 'dB'],
  ['SNR', 'the carrier over all but its harmonics', 'snr', 'dB'],
  ['THD', 'total harmonic distortion', 'thd', 'dBc'],
  ['ENOB', 'effective number of bits', 'enob', 'bits'],
  ['Floor', 'the noise floor', 'noiseFloor', 'dBc'],
  ['Measured', "the carrier's frequency, as measured", 'frequency', ''],
];

const ERROR_FIGURES: Figure<string>[] = [
  ['Signal to error', 'all that is played over its difference from the ideal', 'signalToError', 'dB'],
  ['Strongest line', 'the strongest line of the error, relative to all that is played', 'errorLine', 'dB'],
  ['Line at', "that line's frequency", 'errorFrequency', ''],
];

/** A tone that repeats exactly has nothing between its lines but the meter's own rounding, which lies below this. */
const LOWEST_FLOOR = -250;

/** A row of figures, and the element that holds each one's value. */
function figureList(name: string, figures: Figure<string>[]): [HTMLElement, HTMLElement[]] {
  const values = figures.map(() => el('span', {}, '—'));
  const cells = figures.map(([label, title, key, unit], k) =>
    term(label, { 'data-figure': key, title }, values[k], unit && el('small', {}, ` ${unit}`)),
  );
  return [el('dl', { class: name }, ...cells), values];
}

function toneFigures({ settings, status }: Engine): Row {
  const [list, values] = figureList('figures', FIGURES);
  const textOf = (key: keyof Measurement, value: number | null | undefined, clock: number): string => {
    if (typeof value !== 'number') return fixed(value);
    if (key === 'frequency') return frequencyText(settings.state, value, clock, 7);
    return key === 'noiseFloor' && value < LOWEST_FLOOR ? `<${fixed(LOWEST_FLOOR, 0)}` : fixed(value);
  };
  let shownFor = status.state.clearings;
  const show = ({ figures, clock }: Scene): void => {
    // A record that spans a change describes neither setting, so the test tone's last figures stay, dimmed.
    const stale = figures !== null && !figures.settled;
    list.classList.toggle('stale', stale);
    const { source, clearings } = status.state;
    if (stale && source === 'tone' && clearings === shownFor) return;
    shownFor = clearings;
    FIGURES.forEach(([, , key], k) => {
      const value = stale ? null : (figures?.measurement[key] as number | null | undefined);
      setText(values[k], textOf(key, value, clock));
    });
  };
  return [list, show];
}

function errorFigures({ settings }: Engine): Row {
  const [list, values] = figureList('figures of-error', ERROR_FIGURES);
  const textsOf = ({ error, clock }: Scene): string[] => {
    if (!hasFigures(error)) return [];
    const { signalToError, line } = error;
    if (signalToError > MOST_SIGNAL_TO_ERROR) return [`>${MOST_SIGNAL_TO_ERROR}`];
    const place = line.frequency === null ? 'noise' : frequencyText(settings.state, line.frequency, clock, 4);
    return [fixed(signalToError), fixed(line.level), place];
  };
  const show = (scene: Scene): void => {
    const texts = textsOf(scene);
    for (const [k, value] of values.entries()) setText(value, texts[k] ?? '—');
  };
  return [list, show];
}

/** The headline figures, and a function that updates them: a steady tone's, or else those of the error. */
export function headlineFigures(engine: Engine): Row {
  const [[tone, showTone], [error, showError]] = [toneFigures(engine), errorFigures(engine)];
  const show = (scene: Scene): void => {
    [tone.hidden, error.hidden] = [scene.showsError, !scene.showsError];
    showTone(scene);
    showError(scene);
  };
  error.hidden = true;
  return [el('div', {}, tone, error), show];
}
