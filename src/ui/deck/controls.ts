import { WAVEFORM_NAMES, type Waveform } from '../../core/waveform.ts';
import { type Child, el, setText } from '../dom.ts';
import { playTestTone } from '../engine/carrier.ts';
import { comparison, flipTo, type Side, setComparing } from '../engine/comparison.ts';
import { setErrorOnly } from '../engine/error-only.ts';
import { fixed } from '../format.ts';
import { session } from '../state/session.ts';
import { settings } from '../state/settings.ts';
import { bind } from '../widgets/binding.ts';
import { menu, segments } from '../widgets/choice.ts';
import { dial } from '../widgets/dial.ts';
import { numberEntry } from '../widgets/entry.ts';
import { row } from '../widgets/layout.ts';
import { toggle } from '../widgets/toggle.ts';
import { fcwEntry, frequencyDial } from './tone-controls.ts';

function group(name: string, ...children: Child[]): HTMLElement {
  return el('div', { class: 'group', 'data-group': name }, ...children);
}

function testToneSwitch(): HTMLElement {
  return toggle({
    field: { label: 'Test tone', help: 'one steady NCO; playing a note turns it off' },
    get: () => session.state.carrier === 'tone',
    set: (on) => (on ? playTestTone() : session.set({ carrier: 'off' })),
    watch: (listener) => session.watch(['carrier'], listener),
  });
}

function ditherControls(): HTMLElement[] {
  const kind = bind('dither');
  let lastShape: 'uniform' | 'triangular' = 'uniform';
  settings.watch(['dither'], ({ dither }) => {
    if (dither !== 'none') lastShape = dither;
  });
  const onOff = toggle({
    ...kind,
    get: () => kind.get() !== 'none',
    set: (on) => kind.set(on ? lastShape : 'none'),
  });
  const shape = segments({ ...kind, field: { label: 'Shape', help: "the dither's distribution" } }, [
    ['uniform', 'uniform'],
    ['triangular', 'triangular'],
  ]);
  return [
    dial(bind('ditherAmount')),
    el('div', { class: 'stack' }, onOff, row(shape, numberEntry(bind('seed')))),
  ];
}

function accumulatorDial(): HTMLElement {
  const bits = bind('accumulatorBits');
  // The address is the top of the accumulator, so it has to shrink along.
  const set = (accumulatorBits: number): void =>
    settings.set({ accumulatorBits, phaseBits: Math.min(settings.state.phaseBits, accumulatorBits) });
  return dial({ ...bits, set });
}

function listeningControls(): HTMLElement[] {
  const note = el('span', { class: 'hint mono' });
  const errorOnly = toggle({
    field: { label: 'Error only', help: 'remove the carrier and amplify what the DDS adds to it' },
    get: () => session.state.errorOnly,
    set: setErrorOnly,
    watch: (listener) => session.watch(['errorOnly'], listener),
  });
  session.watch(['errorOnly', 'errorGain'], ({ errorOnly: on, errorGain }) => {
    setText(note, on ? `${errorGain < 0 ? '' : '+'}${fixed(errorGain, 0)} dB` : '');
  });
  const watch = (listener: () => void): void => comparison.watch(['held', 'side'], listener);
  const comparing = toggle({
    field: { label: 'A/B', help: 'hold these settings as A, change them for B, and flip between the two' },
    get: () => comparison.state.held !== null,
    set: setComparing,
    watch,
  });
  const side = segments<Side>(
    {
      field: { label: 'Side', help: 'which settings are playing' },
      get: () => comparison.state.side,
      set: flipTo,
      watch,
    },
    [
      ['A', 'A'],
      ['B', 'B'],
    ],
  );
  const trim = el('span', { class: 'hint mono', title: 'turned down to match the level of the other side' });
  comparison.watch(['trim'], (state) => setText(trim, state.trim < -0.05 ? `${fixed(state.trim)} dB` : ''));
  return [row(errorOnly, note), row(comparing, side, trim)];
}

function waveformMenu(): HTMLElement {
  return menu<Waveform>(
    bind('waveform'),
    WAVEFORM_NAMES.map((name) => [name, name]),
    (waveform) => (typeof waveform === 'object' && 'harmonics' in waveform ? 'harmonics' : 'own cycle'),
  );
}

/** Every setting of the NCO, in the order in which a sample meets them. */
export function controls(): HTMLElement {
  const output = segments(bind('output'), [
    ['sin', 'sin'],
    ['cos', 'cos'],
    ['iq', 'I/Q'],
  ]);
  const correction = menu(bind('correction'), [
    ['none', 'none'],
    ['feedforward', 'feedforward, 1st order'],
    ['feedforward2', 'feedforward, 2nd order'],
    ['feedback', 'feedback, 1st order'],
    ['feedback2', 'feedback, 2nd order'],
  ]);
  return el(
    'section',
    { class: 'card controls', 'aria-label': 'Synthesizer settings' },
    group('tone', frequencyDial(), el('div', { class: 'stack' }, testToneSwitch(), row(fcwEntry(), output))),
    group('dither', ...ditherControls()),
    group(
      'widths',
      accumulatorDial(),
      dial(bind('phaseBits')),
      dial(bind('amplitudeBits')),
      dial(bind('volume'), { step: 1 }),
    ),
    group('table', waveformMenu(), segments(bind('storage')), correction),
    group('listen', ...listeningControls()),
  );
}
