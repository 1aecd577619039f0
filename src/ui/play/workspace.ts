import { el } from '../dom.ts';
import type { Page } from '../page.ts';

export function playWorkspace({ screen }: Page): HTMLElement {
  return el('div', { class: 'workspace play' }, el('div', { class: 'picture' }, screen.slot()));
}
