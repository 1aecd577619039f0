import { messageOf } from '../../base/errors.ts';
import type { Settings, Tracking } from '../../engine/settings/settings.ts';
import { formatFragment, parseFragment } from '../../engine/settings/stored.ts';
import { notify } from '../widgets/notice.ts';

/** Browsers limit how often the address may change, and a turning dial would pass that. */
const WRITE_INTERVAL_MS = 350;

export function currentLink(settings: Settings): string {
  return new URL(`#${formatFragment(settings.state)}`, location.href).href;
}

function readAddress(settings: Settings, tracking: Tracking): void {
  const fragment = location.hash.slice(1);
  if (fragment === '') return;
  try {
    settings.set(parseFragment(fragment), tracking);
  } catch (error) {
    notify(`This link is damaged, so the settings stay as they were: ${messageOf(error)}`, 'error');
  }
}

export function keepSettingsInAddress(settings: Settings): void {
  readAddress(settings, 'untracked');
  let written = settings.state;
  let resting = false;
  const write = (): void => {
    if (resting || written === settings.state) return;
    written = settings.state;
    history.replaceState(null, '', currentLink(settings));
    resting = true;
    setTimeout(() => {
      resting = false;
      write();
    }, WRITE_INTERVAL_MS);
  };
  settings.watch('all', write);
  addEventListener('hashchange', () => {
    readAddress(settings, 'step');
    history.replaceState(null, '', currentLink(settings));
  });
  // A reload keeps the address it started with, so a change still waiting must be written before then.
  addEventListener('beforeunload', () => {
    resting = false;
    write();
  });
}
