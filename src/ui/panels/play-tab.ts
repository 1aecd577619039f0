import { demoSong } from '../../instrument/demo-song.ts';
import { el, setText } from '../dom.ts';
import { learning } from '../play/midi-learn.ts';
import { MIDI_FILE, player, playSong } from '../play/song-player.ts';
import { ALL_DEVICES, connectMidi, midi } from '../play/web-midi.ts';
import { panic } from '../state/session.ts';
import { settings } from '../state/settings.ts';
import { bind, bindTo } from '../widgets/binding.ts';
import { button } from '../widgets/button.ts';
import { menu, segments } from '../widgets/choice.ts';
import { dial } from '../widgets/dial.ts';
import { fileButton } from '../widgets/file-input.ts';
import { row, section } from '../widgets/layout.ts';
import { notify } from '../widgets/notice.ts';
import type { Tab } from '../widgets/tabs.ts';
import { toggle } from '../widgets/toggle.ts';

const PURE = {
  accumulatorBits: 32,
  phaseBits: 12,
  amplitudeBits: 24,
  correction: 'feedforward2',
  dither: 'none',
  waveform: 'sine',
} as const;

const timeDial = (key: 'attack' | 'decay' | 'release' | 'glide'): HTMLElement =>
  dial(bind(key), { span: [0.001, 10], logarithmic: true });

function voices(): HTMLElement {
  return section(
    'Voices',
    row(timeDial('attack'), timeDial('decay'), dial(bind('sustain')), timeDial('release')),
    row(
      toggle(bind('mono')),
      button('Pure preset', () => settings.set(PURE)),
    ),
  );
}

function pitch(): HTMLElement {
  const a4 = dial(bind('a4'), { span: [400, 480], step: 1 });
  return section(
    'Pitch and pattern',
    row(dial(bind('voices')), timeDial('glide'), a4, dial(bind('tempo'))),
    row(segments(bind('arpeggio'))),
  );
}

function midiControls(): HTMLElement {
  const status = el('p', { class: 'hint midi-status', role: 'status' });
  const device = el('select', {
    'aria-label': 'MIDI device',
    onchange: () => midi.set({ device: device.value }),
  });
  midi.watch('all', (state) => {
    setText(status, state.status);
    const absent = state.device !== ALL_DEVICES && !state.devices.some(([id]) => id === state.device);
    const choices = [
      [ALL_DEVICES, 'All devices'],
      ...state.devices,
      ...(absent ? [[state.device, 'Unplugged']] : []),
    ];
    device.replaceChildren(
      ...choices.map(([value, name]) => el('option', { value, selected: value === state.device }, name)),
    );
  });
  const channel = menu(
    bind('midiChannel'),
    Array.from({ length: 17 }, (_, k) => [k, k === 0 ? 'all' : String(k)]),
  );
  const learn = toggle(
    bindTo(learning, 'on', { label: 'MIDI learn', help: 'touch any dial, then move a controller' }),
  );
  learning.watch(['on'], ({ on }) => on && notify('Touch any dial, then move a MIDI controller.'));
  const forget = button('Forget controllers', () => settings.set({ midiAssignments: {} }));
  settings.watch(['midiAssignments'], ({ midiAssignments }) => {
    forget.hidden = Object.keys(midiAssignments).length === 0;
  });
  const stop = button('Stop song', panic);
  player.watch(['title'], ({ title }) => {
    stop.hidden = title === '';
    stop.title = title;
  });
  const demo = button('Play demo', () => playSong('Once Around', demoSong()));
  return section(
    'MIDI',
    row(button('Connect MIDI', connectMidi), device, channel, learn, forget),
    status,
    row(demo, fileButton('Play a MIDI file…', MIDI_FILE), toggle(bind('drums')), stop),
  );
}

// Built at once, so that learned controllers find these dials before the tab is opened.
const panel = el('div', { class: 'columns' }, voices(), pitch(), midiControls());

export const tab: Tab = { label: 'Play', build: () => panel };
