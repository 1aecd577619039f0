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
