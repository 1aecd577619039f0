import './piano.css';
import { Piano } from 'nexusui';
import { el, setText } from '../dom.ts';
import { noteName } from '../format.ts';
import type { Page } from '../page.ts';
import { button } from '../widgets/button.ts';
import { onDemand } from '../widgets/frames.ts';
import { caption, div, span } from '../widgets/layout.ts';
import { NOTE_CODES } from './keyboard.ts';
import { watchSoundingKeys } from './sounding-keys.ts';

const HIGHEST_NOTE = 127;
const NAMED_NOTES = 4;

type Parts = Pick<Page, 'engine' | 'keyboard'>;

/** The keys that fit a width, around those that the computer's keyboard plays. */
function rangeFor(width: number, firstNote: number): { lowNote: number; highNote: number } {
  const [below, above] = width > 900 ? [24, 36] : width > 560 ? [12, 24] : [0, 17];
  return { lowNote: firstNote - below, highNote: Math.min(HIGHEST_NOTE, firstNote + above) };
}

/** NexusUI draws the keys. Pointer events play them, since its own handlers take either mouse or touch. */
export function piano({ engine, keyboard }: Parts): HTMLElement {
  const element = el('div', { class: 'piano', role: 'application', tabindex: 0 });
  let widget: Piano | undefined;
  let [letters, sounding]: [string[], number[]] = [[], []];
  const light = (): void => {
    const keys = widget?.keys ?? [];
    for (const { note, state } of keys) {
      if (Boolean(state) !== sounding.includes(note)) widget?.toggleKey(note, !state);
    }
    element.classList.toggle(
      'below',
      sounding.some((note) => note < keys[0]?.note),
    );
    element.classList.toggle(
      'above',
      sounding.some((note) => note > keys[keys.length - 1]?.note),
    );
  };
  const rebuild = onDemand(element, () => {
    const { clientWidth: width, clientHeight: height } = element;
    const { firstNote } = keyboard.octave.state;
    const face = el('div', { class: 'face', 'aria-hidden': 'true' });
    element.replaceChildren(face);
    widget = new Piano(face, { size: [width, height], ...rangeFor(width, firstNote) });
    widget.colorize('light', '#cfd8dc');
    widget.colorize('dark', '#151b1f');
    widget.colorize('mediumLight', '#070b0d');
    for (const { note, color, parent } of widget.keys) {
      Object.assign(parent.dataset, { note, color });
      if (note % 12 === 0) parent.dataset.name = noteName(note);
      if (letters[note - firstNote]) parent.dataset.letter = letters[note - firstNote];
    }
    light();
  });
  keyboard.octave.watch(['firstNote'], rebuild);
  keyboard.watchCaps((cap) => {
    if (String(letters) === String(NOTE_CODES.map(cap))) return;
    letters = NOTE_CODES.map(cap);
    element.ariaLabel = `Piano. The row of keys from ${cap('KeyA')} to ${cap('KeyL')} plays it too.`;
    rebuild();
  });
  watchSoundingKeys(engine, (keys) => {
    sounding = keys;
    light();
  });

  const follow = ({ pointerId, clientX: x, clientY: y }: PointerEvent): void => {
    const under = (widget?.keys ?? []).filter(({ pad }) => {
      const { left, right, top, bottom } = pad.getBoundingClientRect();
      return x >= left - 0.5 && x <= right + 0.5 && y >= top && y <= bottom;
    });
    keyboard.hold(`pointer ${pointerId}`, (under.find(({ color }) => color === 'b') ?? under[0])?.note);
  };
  element.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    follow(event);
  });
  element.addEventListener(
    'pointermove',
    (event) => element.hasPointerCapture(event.pointerId) && follow(event),
  );
  for (const type of ['pointerup', 'pointercancel', 'lostpointercapture'] as const) {
    element.addEventListener(type, ({ pointerId }) => keyboard.hold(`pointer ${pointerId}`, undefined));
  }
  element.addEventListener('contextmenu', (event) => event.preventDefault());
  return element;
}

/** Moves the piano by octaves, and names the notes that sound. */
export function octaveControls({ keyboard, engine }: Parts): HTMLElement {
  const firstNote = span('mono first-note');
  keyboard.octave.watch(['firstNote'], (state) => setText(firstNote, noteName(state.firstNote)));
  const playing = span('mono playing');
  watchSoundingKeys(engine, (keys) => setText(playing, keys.slice(-NAMED_NOTES).map(noteName).join(' ')));
  const down = button('−', () => keyboard.shiftOctave(-1), { name: 'Octave down' });
  const up = button('+', () => keyboard.shiftOctave(1), { name: 'Octave up' });
  keyboard.watchCaps((cap) => {
    firstNote.title = `The note under the ${cap('KeyA')} key`;
    down.title = `Octave down (${cap('KeyZ')})`;
    up.title = `Octave up (${cap('KeyX')})`;
  });
  return div('octave', caption('Octave'), down, firstNote, up, playing);
}
