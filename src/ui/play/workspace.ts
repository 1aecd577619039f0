import './keys.css';
import './play.css';
import { el, setText } from '../dom.ts';
import type { Page } from '../page.ts';
import { button } from '../widgets/button.ts';
import { midiControls } from './midi-controls.ts';
import { noteName, piano } from './piano.ts';
import { songControls } from './song-controls.ts';
import { soundList } from './sound-list.ts';
import { tableCard } from './table-card.ts';
import { voiceCards } from './voice-cards.ts';
import { wavetableFile } from './wavetable.ts';

const NAMED_NOTES = 4;

function octaveControls({ keyboard, engine }: Page): HTMLElement {
  const firstNote = el('span', { class: 'mono first-note', title: 'The note under the A key' });
  keyboard.octave.watch(['firstNote'], (state) => setText(firstNote, noteName(state.firstNote)));
  const playing = el('span', { class: 'mono playing' });
  engine.notes.held.watch(['keys'], ({ keys }) =>
    setText(playing, [...new Set(keys.values())].slice(-NAMED_NOTES).map(noteName).join(' ')),
  );
  return el(
    'div',
    { class: 'octave' },
    el('span', { class: 'label' }, 'Octave'),
    button('−', () => keyboard.shiftOctave(-1), { name: 'Octave down', help: 'Octave down (Z)' }),
    firstNote,
    button('+', () => keyboard.shiftOctave(1), { name: 'Octave up', help: 'Octave up (X)' }),
    playing,
  );
}

export function playWorkspace(page: Page): HTMLElement {
  const { engine, screen, drops } = page;
  const wavetable = wavetableFile(engine);
  const keys = el(
    'section',
    { class: 'card keys', 'aria-label': 'Keyboard' },
    octaveControls(page),
    songControls(page),
    midiControls(engine),
    piano(page),
  );
  const root = el(
    'div',
    { class: 'workspace play' },
    soundList(engine),
    el('div', { class: 'picture' }, screen.slot()),
    tableCard(engine, wavetable),
    voiceCards(engine),
    keys,
  );
  drops.accept(wavetable.kind, root);
  return root;
}
