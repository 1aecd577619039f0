import type { Page } from '../page.ts';
import { findDial } from '../widgets/dial.ts';
import { type LazyView, lazyScript, lazyView } from '../widgets/lazy.ts';
import { attempt } from '../widgets/notice.ts';
import type { Workspace } from './workspaces.ts';

export type Panels = Record<Workspace, LazyView>;

/** MIDI is connected in Play, but a controller may be assigned to a dial of another workspace. */
function loadAssignedDials({ settings }: Page, { radio, bench }: Panels): void {
  settings.watch(['midiAssignments'], ({ midiAssignments }) => {
    if (!Object.values(midiAssignments).every(findDial))
      attempt(() => Promise.all([radio.load(), bench.load()]));
  });
}

/** The four workspaces, each of which is fetched and built when it is first needed. */
export function workspacePanels(page: Page): Panels {
  const learn = lazyScript('Learn', () => import('../learn/workspace.ts'));
  const play = lazyScript('Play', () => import('../play/workspace.ts'));
  const radio = lazyScript('Radio', () => import('../radio/workspace.ts'));
  const bench = lazyScript('Bench', () => import('../bench/workspace.ts'));
  const panels: Panels = {
    learn: lazyView(async () => (await learn()).learnWorkspace(page)),
    play: lazyView(
      async () => (await play()).playWorkspace(page),
      () => loadAssignedDials(page, panels),
    ),
    radio: lazyView(async () => (await radio()).radioWorkspace(page)),
    bench: lazyView(async () => (await bench()).benchWorkspace(page)),
  };
  return panels;
}
