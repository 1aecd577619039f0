import { el } from '../dom.ts';
import type { Page } from '../page.ts';

export function benchWorkspace({ screen }: Page): HTMLElement {
  return el('div', { class: 'workspace bench' }, el('div', { class: 'picture' }, screen.slot()));
}
