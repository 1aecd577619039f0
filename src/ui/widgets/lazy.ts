// Parts of the page whose scripts are fetched when they are first needed.
import { messageOf } from '../../base/errors.ts';
import { el } from '../dom.ts';
import { button } from './button.ts';
import { div, hint, row } from './layout.ts';

const failedStyles = new Set<HTMLLinkElement>();

function noteFailedStyle({ target }: Event): void {
  if (target instanceof HTMLLinkElement && target.rel === 'stylesheet') failedStyles.add(target);
}

/** Vite asks for a script's style sheet only once, even if that fails. The new link keeps the old one's place. */
function retryStyles(): Promise<unknown> {
  const retry = (link: HTMLLinkElement): Promise<Event> =>
    new Promise((onload, onerror) => {
      failedStyles.delete(link);
      link.replaceWith(Object.assign(link.cloneNode(), { onload, onerror }));
    });
  return Promise.all([...failedStyles].map(retry));
}

/** Returns a function that fetches a script once. After a failure, whose error names `what`, it tries again. */
export function lazyScript<Exports>(what: string, load: () => Promise<Exports>): () => Promise<Exports> {
  let loading: Promise<Exports> | undefined;
  let failures = 0;
  // Chromium remembers a failed import for good, so another try needs another address. Its error names the first.
  const loadElsewhere = (error: unknown): Promise<Exports> => {
    const address = /imported module: (http[^\s?]+)/.exec(messageOf(error))?.[1];
    if (failures === 0 || !address) throw error;
    return import(/* @vite-ignore */ `${address}?retry=${failures}`);
  };
  const fail = (cause: unknown): never => {
    loading = undefined;
    failures++;
    throw new Error(`${what} did not load. Check the connection, and try again.`, { cause });
  };
  return () => {
    document.addEventListener('error', noteFailedStyle, true);
    // A sheet that still fails is another script's, unless this one has failed too.
    loading ??= retryStyles()
      .catch((error: unknown) => failures > 0 && Promise.reject(error))
      .then(load)
      .catch(loadElsewhere)
      .catch(fail);
    return loading;
  };
}

export interface LazyView {
  /** Stands in for the view, and says that it is loading or why it did not. */
  placeholder: HTMLElement;
  /** Resolves with the view, once that has taken the placeholder's place. After a failure it tries again. */
  load(): Promise<HTMLElement>;
}

/** `onshown` is called once the view is in its place. */
export function lazyView(build: () => Promise<HTMLElement>, onshown?: () => void): LazyView {
  const placeholder = div('pending');
  let building: Promise<HTMLElement> | undefined;
  const replace = async (): Promise<HTMLElement> => {
    placeholder.replaceChildren(el('p', { role: 'status' }, 'Loading…'));
    try {
      const view = await build();
      placeholder.replaceWith(view);
      onshown?.();
      return view;
    } catch (error) {
      building = undefined;
      placeholder.replaceChildren(
        el('p', { role: 'alert' }, messageOf(error)),
        row(
          button('Try again', () => load().catch(() => {}), { kind: 'primary' }),
          button('Reload the page', () => location.reload()),
        ),
        hint('If trying again does not help, reload. That stops the sound, and keeps your settings.'),
      );
      throw error;
    }
  };
  const load = (): Promise<HTMLElement> => {
    building ??= replace();
    return building;
  };
  return { placeholder, load };
}
