import { el } from '../dom.ts';
import { attempt } from './notice.ts';

/** A button whose failures are shown to the user. */
export function button(label: string, action: () => unknown, kind?: 'primary'): HTMLButtonElement {
  return el(
    'button',
    { type: 'button', class: `button ${kind ?? ''}`, onclick: () => attempt(action) },
    label,
  );
}
