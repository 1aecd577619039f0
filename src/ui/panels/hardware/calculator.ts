import { messageOf } from '../../../core/errors.ts';
import { parseQuantity } from '../../../core/quantity.ts';
import { NCO_FIELDS } from '../../../core/settings.ts';
import {
  bitsForResolution,
  calculateFcw,
  describeFcw,
  type FcwOptions,
  type FcwReport,
  RESOLUTION_FIELD,
} from '../../../hardware/calculator.ts';
import { el, setText } from '../../dom.ts';
import { settings } from '../../state/settings.ts';
import { bind } from '../../widgets/binding.ts';
import { button } from '../../widgets/button.ts';
import { entry, hertzEntry, numberEntry } from '../../widgets/entry.ts';
import { row } from '../../widgets/layout.ts';
import { toggle } from '../../widgets/toggle.ts';
import { listenToDesign } from './listen.ts';

const KEYS = [
  'fcwFrequency',
  'fcwClock',
  'fcwAccumulatorBits',
  'fcwPhaseBits',
  'fcwAmplitudeBits',
  'fcwTruncate',
] as const;
const watch = (listener: () => void): void => settings.watch(KEYS, listener);

/** A word that was typed stays the word, though its frequency as a double may lie a hair below it. */
let typedWord: { fcw: number; settings: string } | undefined;
const fingerprint = (): string => String(KEYS.slice(0, 3).map((key) => settings.state[key]));

function calculate(
  tone: Pick<FcwOptions, 'frequency' | 'fcw'> = typedWord?.settings === fingerprint()
    ? { fcw: typedWord.fcw }
    : { frequency: settings.state.fcwFrequency },
): FcwReport {
  const {
    fcwClock: clock,
    fcwAccumulatorBits: accumulatorBits,
    fcwPhaseBits,
    fcwAmplitudeBits: amplitudeBits,
    fcwTruncate: truncate,
  } = settings.state;
  return calculateFcw({
    ...tone,
    clock,
    accumulatorBits,
    phaseBits: Math.min(fcwPhaseBits, accumulatorBits),
    amplitudeBits,
    truncate,
  });
}

function listen(): void {
  const { fcw, clock, accumulatorBits, phaseBits, amplitudeBits } = calculate();
  const widest = NCO_FIELDS.phaseBits.max;
  const remark = phaseBits > widest ? `The widest table that can be played has B = ${widest}.` : '';
  listenToDesign(
    { accumulatorBits, phaseBits: Math.min(phaseBits, widest), amplitudeBits },
    fcw ?? 0,
    clock,
    remark,
  );
}

export function calculatorPanel(): HTMLElement {
  const readings = el('dl', { class: 'readout mono' });
  const problem = el('p', { class: 'problem', role: 'status' });
  let report: FcwReport | undefined;
  const show = (): void => {
    try {
      report = calculate();
      setText(problem, '');
    } catch (error) {
      report = undefined;
      setText(problem, messageOf(error));
    }
    readings.replaceChildren(
      ...describeFcw(report ?? calculate({})).flatMap(([name, text]) => [
        el('dt', {}, name),
        el('dd', {}, text),
      ]),
    );
  };
  watch(show);
  const word = entry(
    {
      field: { label: 'FCW', help: 'type a word to get its frequency' },
      get: () => report?.hex ?? '',
      set: (typed) => {
        const fcw = parseQuantity('FCW', typed);
        settings.set({ fcwFrequency: calculate({ fcw }).frequency ?? 0 });
        typedWord = { fcw, settings: fingerprint() };
        show();
      },
      watch,
    },
    { format: String, parse: String },
  );
  const step = numberEntry({
    field: RESOLUTION_FIELD,
    get: () => calculate({}).resolution,
    set: (wanted) => settings.set({ fcwAccumulatorBits: bitsForResolution(settings.state.fcwClock, wanted) }),
    watch,
  });
  const widths = (['fcwAccumulatorBits', 'fcwPhaseBits', 'fcwAmplitudeBits'] as const).map((key) =>
    numberEntry(bind(key)),
  );
  const inputs = el(
    'div',
    { class: 'stack' },
    row(hertzEntry(bind('fcwFrequency')), hertzEntry(bind('fcwClock')), word, step),
    row(...widths, toggle(bind('fcwTruncate')), button('Listen', listen, 'primary')),
    problem,
  );
  return el('div', { class: 'columns' }, inputs, readings);
}
