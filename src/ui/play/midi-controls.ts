import type { Engine } from '../../engine/engine.ts';
import { bind } from '../bindings.ts';
import { el, setText } from '../dom.ts';
import { bindTo } from '../widgets/binding.ts';
import { button } from '../widgets/button.ts';
import { menu } from '../widgets/choice.ts';
import { caption, div, row } from '../widgets/layout.ts';
import { popover } from '../widgets/popover.ts';
import { toggle } from '../widgets/toggle.ts';
import { MidiLearn } from './midi-learn.ts';
import { ALL_DEVICES, WebMidi } from './web-midi.ts';

/** Long enough to see a single message. */
const LIT_MS = 120;

function activityLight({ ports, activity }: WebMidi): HTMLElement {
  const light = el('span', {
    class: 'midi-light',
    role: 'img',
    'aria-label': 'MIDI activity',
    title: 'MIDI activity',
  });
  let timer: ReturnType<typeof setTimeout> | undefined;
  ports.watch(['connected'], ({ connected }) => light.classList.toggle('connected', connected));
  activity.listen(() => {
    light.classList.add('lit');
    clearTimeout(timer);
    timer = setTimeout(() => light.classList.remove('lit'), LIT_MS);
  });
  return light;
}

function deviceMenu({ ports }: WebMidi): HTMLElement {
  const select = el('select', { onchange: () => ports.set({ device: select.value }) });
  ports.watch(['devices', 'device'], ({ devices, device }) => {
    const absent = device !== ALL_DEVICES && !devices.some(([id]) => id === device);
    const choices = [[ALL_DEVICES, 'All devices'], ...devices, ...(absent ? [[device, 'Unplugged']] : [])];
    select.replaceChildren(
      ...choices.map(([value, name]) => el('option', { value, selected: value === device }, name)),
    );
  });
  return el('label', { class: 'control' }, caption('MIDI device'), select);
}

export function midiControls(engine: Engine): HTMLElement {
  const { settings } = engine;
  const learn = new MidiLearn(settings);
  const midi = new WebMidi(engine, learn);
  const status = el('p', { class: 'hint midi-status', role: 'status' });
  midi.ports.watch(['status'], (state) => setText(status, state.status));
  const channel = menu(
    bind(engine, 'midiChannel'),
    Array.from({ length: 17 }, (_, k) => [k, k === 0 ? 'all' : String(k)]),
  );
  const forget = button('Forget controllers', () => settings.set({ midiAssignments: {} }));
  settings.watch(['midiAssignments'], ({ midiAssignments }) => {
    forget.hidden = Object.keys(midiAssignments).length === 0;
  });
  const options = popover(
    'MIDI options',
    row(deviceMenu(midi), channel),
    row(
      toggle(
        bindTo(learn.learning, 'on', { label: 'MIDI learn', help: 'touch any dial, then move a controller' }),
      ),
      forget,
    ),
    row(toggle(bind(engine, 'songPrograms')), toggle(bind(engine, 'drums'))),
  );
  // It would lie over the dials that are to be touched.
  learn.learning.watch(
    ['on'],
    ({ on }) => on && options.querySelector<HTMLElement>('[popover]')?.hidePopover(),
  );
  return div(
    'midi',
    status,
    activityLight(midi),
    button('Connect MIDI', () => midi.connect()),
    options,
  );
}
