import { messageOf } from '../../core/errors.ts';
import { el } from '../dom.ts';

const SHOWN_MS = { info: 5000, error: 15_000 };

const regions = { info: el('div', { role: 'status' }), error: el('div', { role: 'alert' }) };
export const noticeBoard = el(
  'aside',
  { class: 'notices', 'aria-label': 'Messages' },
  regions.error,
  regions.info,
);

/** Shows one line for a while, in place of the last. */
export function notify(text: string, kind: keyof typeof regions = 'info'): void {
  const dismiss = el(
    'button',
    { type: 'button', 'aria-label': 'Dismiss', onclick: () => notice.remove() },
    '×',
  );
  const notice = el('p', { class: `notice ${kind}` }, el('span', {}, text), dismiss);
  for (const region of Object.values(regions)) region.replaceChildren();
  regions[kind].append(notice);
  setTimeout(() => notice.remove(), SHOWN_MS[kind]);
}

export function report(error: unknown): void {
  notify(messageOf(error), 'error');
}

/** Runs what the user asked for, and shows why if it fails. */
export function attempt(action: () => unknown): void {
  try {
    Promise.resolve(action()).catch(report);
  } catch (error) {
    report(error);
  }
}
