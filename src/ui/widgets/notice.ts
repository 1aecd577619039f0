import { messageOf } from '../../base/errors.ts';
import type { Notice } from '../../engine/notices.ts';
import { el } from '../dom.ts';

/** An error stays longer, since it has to be read and acted on. */
const SHOWN_MS = { info: 6000, error: 15_000 };
/** Those that come this close together, such as for files dropped at once, are shown side by side. */
const TOGETHER_MS = 300;

/** Shows one line for a while, on the notice board. */
export function notify(text: string, kind: Notice['kind'] = 'info'): void {
  document.dispatchEvent(new CustomEvent<Notice>('notice', { detail: { text, kind } }));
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

export function noticeBoard(): HTMLElement {
  const regions = { info: el('div', { role: 'status' }), error: el('div', { role: 'alert' }) };
  let lastShown = 0;
  document.addEventListener('notice', (event) => {
    const { text, kind } = (event as CustomEvent<Notice>).detail;
    const dismiss = el(
      'button',
      { type: 'button', 'aria-label': 'Dismiss', onclick: () => notice.remove() },
      '×',
    );
    const notice = el('p', { class: `bar notice ${kind}` }, el('span', {}, text), dismiss);
    if (event.timeStamp > lastShown + TOGETHER_MS)
      for (const region of Object.values(regions)) region.replaceChildren();
    lastShown = event.timeStamp;
    for (const old of [...regions[kind].children]) if (old.textContent === notice.textContent) old.remove();
    regions[kind].append(notice);
    setTimeout(() => notice.remove(), SHOWN_MS[kind]);
  });
  return el('aside', { class: 'notices', 'aria-label': 'Messages' }, regions.error, regions.info);
}
