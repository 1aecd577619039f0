import { el, uniqueId } from '../dom.ts';
import type { Binding } from './binding.ts';
import { attempt } from './notice.ts';

export interface Tab<Value> {
  value: Value;
  label: string;
  content: HTMLElement;
}

/** A tab list and its panels, to be placed apart. The arrow keys move along. */
export function tabs<Value>(
  binding: Binding<Value>,
  entries: Tab<Value>[],
): [list: HTMLElement, ...panels: HTMLElement[]] {
  const panels = entries.map(({ content }) => el('div', { role: 'tabpanel', id: uniqueId() }, content));
  const open = (index: number): void => attempt(() => binding.set(entries[index].value));
  const heads = entries.map(({ label }, index) => {
    const id = uniqueId();
    panels[index].setAttribute('aria-labelledby', id);
    const onkeydown = (event: KeyboardEvent): void => {
      const target = { ArrowRight: index + 1, ArrowLeft: index - 1, Home: 0, End: -1 }[event.key];
      if (target === undefined) return;
      event.preventDefault();
      const next = (target + entries.length) % entries.length;
      heads[next].focus();
      open(next);
    };
    const attributes = { type: 'button', role: 'tab', id, 'aria-controls': panels[index].id };
    return el('button', { ...attributes, onclick: () => open(index), onkeydown }, label);
  });
  binding.watch(() => {
    entries.forEach(({ value }, index) => {
      const chosen = value === binding.get();
      heads[index].ariaSelected = String(chosen);
      heads[index].tabIndex = chosen ? 0 : -1;
      panels[index].hidden = !chosen;
    });
  });
  return [el('div', { role: 'tablist', 'aria-label': binding.field.label }, ...heads), ...panels];
}
