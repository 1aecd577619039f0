import './play.css';
import { el, setText } from '../dom.ts';
import { sounding } from '../engine/synth.ts';
import { session } from '../state/session.ts';
import { isForPlaying, onInputLost } from '../widgets/keys.ts';
import { hold, releaseAll } from './notes.ts';
import { noteName, piano } from './piano.ts';

/** Semitones upward from C4, by physical position, so that any layout plays alike. */
const NOTE_KEYS = [...[...'AWSEDFTGYHUJKOLP'].map((letter) => `Key${letter}`), 'Semicolon'];
const C4 = 60;
const OCTAVE_KEYS: Record<string, number> = { KeyZ: -1, KeyX: 1 };
const MOST_OCTAVES = 3;

export function keyboardDeck(): HTMLElement {
  let octave = 0;
  const firstNote = el('span', {}, noteName(C4));
  addEventListener('keydown', (event) => {
    const semitone = NOTE_KEYS.indexOf(event.code);
    if (!isForPlaying(event) || (semitone < 0 && !(event.code in OCTAVE_KEYS))) return;
    event.preventDefault();
    if (event.repeat) return;
    if (semitone >= 0) return hold(event.code, C4 + 12 * octave + semitone);
    octave = Math.max(-MOST_OCTAVES, Math.min(MOST_OCTAVES, octave + OCTAVE_KEYS[event.code]));
    setText(firstNote, noteName(C4 + 12 * octave));
  });
  addEventListener('keyup', ({ code }) => hold(code, undefined));
  onInputLost(releaseAll);
  session.watch(['panics'], releaseAll);

  const playing = el('span', { class: 'mono playing' });
  sounding.watch(['keys'], ({ keys }) =>
    setText(playing, [...new Set(keys.values())].slice(-4).map(noteName).join(' ')),
  );
  const key = (name: string): HTMLElement => el('kbd', {}, name);
  const hint = el(
    'p',
    { class: 'hint' },
    key('A'),
    ' is ',
    firstNote,
    ' · ',
    key('Z'),
    ' ',
    key('X'),
    ' octave · ',
    key('Esc'),
    ' silence',
  );
  const caption = el('div', { class: 'caption' }, el('span', { class: 'label' }, 'Keyboard'), playing, hint);
  return el('section', { class: 'card keyboard-deck', 'aria-label': 'Keyboard' }, caption, piano());
}
