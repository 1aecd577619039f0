import './piano.css';
import { Piano } from 'nexusui';
import { el, setText } from '../dom.ts';
import { noteName } from '../format.ts';
import type { Page } from '../page.ts';
import { button } from '../widgets/button.ts';
import { onDemand } from '../widgets/frames.ts';
import { caption, div, span } from '../widgets/layout.ts';
import { NOTE_LETTERS } from './keyboard.ts';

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
  const { held } = engine.notes;
  const label = 'Piano. The keys from A to semicolon play it too.';
  const element = el('div', { class: 'piano', role: 'application', tabindex: 0, 'aria-label': label });
  let widget: Piano | undefined;
  const showHeld = (): void => {
    const notes = [...held.state.keys.values()];
    for (const { note, state } of widget?.keys ?? []) {
      if (Boolean(state) !== notes.includes(note)) widget?.toggleKey(note, !state);
    }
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
      if (NOTE_LETTERS[note - firstNote]) parent.dataset.letter = NOTE_LETTERS[note - firstNote];
    }
    showHeld();
  });
  keyboard.octave.watch(['firstNote'], rebuild);
  held.watch(['keys'], showHeld);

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

/** Moves the piano by octaves, and names the notes that are held. */
export function octaveControls({ keyboard, engine }: Parts): HTMLElement {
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
