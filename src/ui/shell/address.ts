import { messageOf } from '../../base/errors.ts';
import { isSameJson } from '../../base/json.ts';
import type { PageSettings } from '../../engine/settings/fields.ts';
import type { Settings, Tracking } from '../../engine/settings/settings.ts';
import { formatFragment, parseFragment } from '../../engine/settings/stored.ts';
import { attempt, notify } from '../widgets/notice.ts';
import type { Workspaces } from './workspaces.ts';

/** Browsers limit how often the address may change, and a turning dial would pass that. */
const WRITE_INTERVAL_MS = 350;

/** The state of each of our history entries. Going back to one changes the place, and leaves the user's settings. */
type Place = Pick<PageSettings, 'workspace' | 'lesson'>;

export function currentLink(settings: Settings): string {
  return new URL(`#${formatFragment(settings.state)}`, location.href).href;
}

function readAddress(workspaces: Workspaces, tracking: Tracking): void {
  const fragment = location.hash.slice(1);
  if (fragment === '') return;
  try {
    workspaces.openLink(parseFragment(fragment), tracking);
  } catch (error) {
    notify(`This link is damaged, so the settings stay as they were: ${messageOf(error)}`, 'error');
  }
}

/** Keeps the settings in the address, and gives each workspace and lesson an entry in the browser's history. */
export function keepInAddress(settings: Settings, workspaces: Workspaces): void {
  const place = (): Place => ({ workspace: settings.state.workspace, lesson: settings.state.lesson });
  readAddress(workspaces, 'untracked');
  history.replaceState(place(), '');
  let written = settings.state;
  let resting = false;
  const write = (): void => {
    const moved = !isSameJson(history.state, place());
    if ((resting && !moved) || written === settings.state) return;
    written = settings.state;
    history[moved ? 'pushState' : 'replaceState'](place(), '', currentLink(settings));
    resting = true;
    setTimeout(() => {
      resting = false;
      write();
    }, WRITE_INTERVAL_MS);
  };
  // One gesture may pass through several places, of which only the last is an entry.
  settings.watch('all', () => queueMicrotask(write));
  addEventListener('popstate', ({ state }: { state: Place | null }) => {
    // An entry without a state is an address that the user has entered.
    if (!state) readAddress(workspaces, 'step');
    else if (state.workspace === 'learn' && state.lesson !== settings.state.lesson)
      attempt(() => workspaces.openLesson(state.lesson, false));
    else attempt(() => workspaces.open(state.workspace));
    written = settings.state;
    history.replaceState(place(), '', currentLink(settings));
  });
  // A reload keeps the address it started with, so a change still waiting must be written before then.
  addEventListener('beforeunload', () => {
    resting = false;
    write();
  });
}
