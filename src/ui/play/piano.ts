import type { Piano } from 'nexusui';
import { el } from '../dom.ts';
import { sounding } from '../engine/synth.ts';
import { Nexus } from '../widgets/nexus.ts';
import { hold } from './notes.ts';

const HEIGHT = 84;
const NAMES = ['C', 'C♯', 'D', 'D♯', 'E', 'F', 'F♯', 'G', 'G♯', 'A', 'A♯', 'B'];

export function noteName(note: number): string {
  return `${NAMES[note % 12]}${Math.floor(note / 12) - 1}`;
}

/** NexusUI draws the keys. Pointer events play them, since its own handlers take either mouse or touch. */
export function piano(): HTMLElement {
  const label = 'Piano. The keys from A to semicolon play it too.';
  const element = el('div', { class: 'piano', role: 'application', tabindex: 0, 'aria-label': label });
  let widget: Piano | undefined;
  const light = (): void => {
    const notes = [...sounding.state.keys.values()];
    for (const { note, state } of widget?.keys ?? []) {
      if (Boolean(state) !== notes.includes(note)) widget?.toggleKey(note, !state);
    }
  };
  new ResizeObserver(() => {
    const width = element.clientWidth;
    const [lowNote, highNote] = width > 800 ? [36, 96] : width > 500 ? [48, 84] : [60, 77];
    const face = el('div', { class: 'face', 'aria-hidden': 'true' });
    element.replaceChildren(face);
    widget = new Nexus.Piano(face, { size: [width, HEIGHT], lowNote, highNote });
    widget.colorize('light', '#cfd8dc');
    widget.colorize('dark', '#151b1f');
    widget.colorize('mediumLight', '#070b0d');
    for (const { note, color, parent } of widget.keys) {
      parent.dataset.note = String(note);
      parent.dataset.color = color;
      if (note % 12 === 0) parent.dataset.name = noteName(note);
    }
    light();
  }).observe(element);
  sounding.watch(['keys'], light);

  const follow = ({ pointerId, clientX: x, clientY: y }: PointerEvent): void => {
    const under = (widget?.keys ?? []).filter(({ pad }) => {
      const { left, right, top, bottom } = pad.getBoundingClientRect();
      return x >= left - 0.5 && x <= right + 0.5 && y >= top && y <= bottom;
    });
    hold(`pointer ${pointerId}`, (under.find(({ color }) => color === 'b') ?? under[0])?.note);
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
    element.addEventListener(type, ({ pointerId }) => hold(`pointer ${pointerId}`, undefined));
  }
  element.addEventListener('contextmenu', (event) => event.preventDefault());
  return element;
}
