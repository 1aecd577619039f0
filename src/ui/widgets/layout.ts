import { type Attributes, type Child, el } from '../dom.ts';

type Box = (...children: Child[]) => HTMLElement;

export const div = (name: string, ...children: Child[]): HTMLElement =>
  el('div', { class: name }, ...children);
export const span = (name: string, ...children: Child[]): HTMLElement =>
  el('span', { class: name }, ...children);

/** Controls side by side, wrapping when there is no room. */
export const row: Box = (...children) => div('row', ...children);
export const stack: Box = (...children) => div('stack', ...children);
export const hint: Box = (...children) => el('p', { class: 'hint' }, ...children);
const heading: Box = (...children) => el('h2', { class: 'heading' }, ...children);

/** Controls that a screen reader announces together, as `label`. */
export function group(name: string, label: string, ...children: Child[]): HTMLElement {
  return el('div', { class: name, role: 'group', 'aria-label': label }, ...children);
}

/** A part of the page that a screen reader lists, as `label`. */
export function region(name: string, label: string, ...children: Child[]): HTMLElement {
  return el('section', { class: name, 'aria-label': label }, ...children);
}

/** A region that shows its title. */
export function section(name: string, title: string, ...children: Child[]): HTMLElement {
  return region(name, title, heading(title), ...children);
}

/** A titled panel of the class `kind`-card. `beside` stands on the title's line. */
export function card(kind: string, title: string, beside: Child, ...children: Child[]): HTMLElement {
  return region(`card ${kind}-card`, title, div('bar card-head', heading(title), beside), ...children);
}

/** One labelled value of a `dl`. */
export function term(label: string, attributes: Attributes, ...values: Child[]): HTMLElement {
  return el('div', attributes, el('dt', { class: 'label' }, label), el('dd', {}, ...values));
}

/** A control's label, with its symbol if it has one. */
export function caption(label: string, symbol?: string): HTMLElement {
  return span('label', label, symbol && el('b', {}, ` ${symbol}`));
}
