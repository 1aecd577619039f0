import './keys.css';
import './play.css';
import { el, setText } from '../dom.ts';
import { noteName } from '../format.ts';
import type { Page } from '../page.ts';
import { button } from '../widgets/button.ts';
import { caption, div, region, span } from '../widgets/layout.ts';
import { midiControls } from './midi-controls.ts';
import { piano } from './piano.ts';
import { songControls } from './song-controls.ts';
import { soundList } from './sound-list.ts';
import { tableCard } from './table-card.ts';
import { voiceCards } from './voice-cards.ts';
import { wavetableFile } from './wavetable.ts';

const NAMED_NOTES = 4;

function octaveControls({ keyboard, engine }: Page): HTMLElement {
  const firstNote = el('span', { class: 'mono first-note', title: 'The note under the A key' });
  keyboard.octave.watch(['firstNote'], (state) => setText(firstNote, noteName(state.firstNote)));
  const playing = span('mono playing');
  engine.notes.held.watch(['keys'], ({ keys }) =>
    setText(playing, [...new Set(keys.values())].slice(-NAMED_NOTES).map(noteName).join(' ')),
  );
  return div(
    'octave',
    caption('Octave'),
    button('−', () => keyboard.shiftOctave(-1), { name: 'Octave down', help: 'Octave down (Z)' }),
    firstNote,
    button('+', () => keyboard.shiftOctave(1), { name: 'Octave up', help: 'Octave up (X)' }),
    playing,
  );
}

export function playWorkspace(page: Page): HTMLElement {
  const { engine, screen, drops } = page;
  const wavetable = wavetableFile(engine);
  const keys = region(
    'card line keys',
    'Keyboard',
    octaveControls(page),
    songControls(page),
    midiControls(engine),
    piano(page),
  );
  const root = div(
    'workspace play',
    soundList(engine),
    div('picture', screen.slot()),
    tableCard(engine, wavetable),
    voiceCards(engine),
    keys,
  );
  drops.accept(wavetable.kind, root);
  return root;
}
