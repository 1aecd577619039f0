import { el } from '../dom.ts';
import type { Page } from '../page.ts';

export function radioWorkspace({ screen }: Page): HTMLElement {
  return el('div', { class: 'workspace radio' }, el('div', { class: 'picture' }, screen.slot()));
}
