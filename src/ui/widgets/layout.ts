import { type Child, el } from '../dom.ts';

/** Controls side by side, wrapping when there is no room. */
export function row(...children: Child[]): HTMLElement {
  return el('div', { class: 'row' }, ...children);
}

/** One titled column of a tab. */
export function section(title: string, ...children: Child[]): HTMLElement {
  return el(
    'section',
    { class: 'stack', 'aria-label': title },
    el('h2', { class: 'heading' }, title),
    ...children,
  );
}

/** A titled panel of the class `kind`-card. `beside` stands on the title's line. */
export function card(kind: string, title: string, beside: Child, ...children: Child[]): HTMLElement {
  return el(
    'section',
    { class: `card ${kind}-card`, 'aria-label': title },
    el('div', { class: 'card-head' }, el('h2', { class: 'heading' }, title), beside),
    ...children,
  );
}
