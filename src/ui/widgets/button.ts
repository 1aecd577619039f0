import { el } from '../dom.ts';
import { type Availability, checkAvailable, showAvailability } from './binding.ts';
import { attempt } from './notice.ts';

interface ButtonOptions {
  kind?: 'primary' | 'quiet';
  /** Its name, where the label is only a symbol. */
  name?: string;
  help?: string;
  availability?: Availability;
  /** Once it has been pressed, even from the keyboard, Space keys the carrier instead of pressing it again. */
  freesSpace?: boolean;
}

/** A button whose failures are shown to the user. */
export function button(label: string, action: () => unknown, options: ButtonOptions = {}): HTMLButtonElement {
  const { kind, name, help = name, availability, freesSpace } = options;
  const press = (): unknown => {
    checkAvailable(availability ?? {});
    return action();
  };
  const attributes = { 'aria-label': name, title: help, 'data-frees-space': freesSpace };
  const element = el(
    'button',
    { type: 'button', class: `button ${kind ?? ''}`, ...attributes, onclick: () => attempt(press) },
    label,
  );
  if (availability) showAvailability(availability, element);
  return element;
}
