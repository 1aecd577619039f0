import { type Child, el } from '../dom.ts';

/** A titled panel, whose class is its title's first word. `beside` stands on the title's line. */
export function card(title: string, beside: Child, ...children: Child[]): HTMLElement {
  return el(
    'section',
    { class: `card ${title.split(' ')[0].toLowerCase()}-card`, 'aria-label': title },
    el('div', { class: 'card-head' }, el('h2', { class: 'heading' }, title), beside),
    ...children,
  );
}
