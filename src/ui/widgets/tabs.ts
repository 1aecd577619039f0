import { el, uniqueId } from '../dom.ts';

export interface Tab {
  label: string;
  /** Called when the tab is first opened. */
  build(): HTMLElement;
}

/** A tab list with its panels. The first is open, and the arrow keys move along. */
export function tabs(name: string, entries: Tab[]): HTMLElement {
  const panels = entries.map(() => el('div', { role: 'tabpanel', id: uniqueId(), tabindex: -1 }));
  const open = (chosen: number): void => {
    heads.forEach((head, index) => {
      head.setAttribute('aria-selected', String(index === chosen));
      head.tabIndex = index === chosen ? 0 : -1;
      panels[index].hidden = index !== chosen;
    });
    if (!panels[chosen].hasChildNodes()) panels[chosen].append(entries[chosen].build());
  };
  const heads = entries.map(({ label }, index) => {
    const id = uniqueId();
    panels[index].setAttribute('aria-labelledby', id);
    const onkeydown = (event: KeyboardEvent): void => {
      const target = {
        ArrowRight: index + 1,
        ArrowDown: index + 1,
        ArrowLeft: index - 1,
        ArrowUp: index - 1,
        Home: 0,
        End: -1,
      }[event.key];
      if (target === undefined) return;
      event.preventDefault();
      const next = (target + entries.length) % entries.length;
      heads[next].focus();
      open(next);
    };
    const attributes = { type: 'button', role: 'tab', id, 'aria-controls': panels[index].id };
    return el('button', { ...attributes, onclick: () => open(index), onkeydown }, label);
  });
  open(0);
  return el(
    'div',
    { class: 'tabs' },
    el('div', { role: 'tablist', 'aria-label': name }, ...heads),
    ...panels,
  );
}
