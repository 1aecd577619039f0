import { el } from '../dom.ts';
import type { Page } from '../page.ts';

export function learnWorkspace({ screen }: Page): HTMLElement {
  return el('div', { class: 'workspace learn' }, el('div', { class: 'picture' }, screen.slot()));
}
