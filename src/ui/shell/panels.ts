import { messageOf } from '../../base/errors.ts';
import { el } from '../dom.ts';
import type { Page } from '../page.ts';
import { button } from '../widgets/button.ts';
import { findDial } from '../widgets/dial.ts';
import { div, hint, row } from '../widgets/layout.ts';
import { attempt } from '../widgets/notice.ts';
import type { Workspace } from './workspaces.ts';

type Exports = Partial<Record<`${Workspace}Workspace`, (page: Page) => HTMLElement>>;

const SCRIPTS: Record<Workspace, { label: string; load(): Promise<Exports> }> = {
  learn: { label: 'Learn', load: () => import('../learn/workspace.ts') },
  play: { label: 'Play', load: () => import('../play/workspace.ts') },
  radio: { label: 'Radio', load: () => import('../radio/workspace.ts') },
  bench: { label: 'Bench', load: () => import('../bench/workspace.ts') },
};

/** Chromium remembers a failed import for good, so another try needs another address. Its error names the first. */
async function loadScript(name: Workspace, isRetry: boolean): Promise<Exports> {
  try {
    return await SCRIPTS[name].load();
  } catch (error) {
    const address = /imported module: (http[^\s?]+)/.exec(messageOf(error))?.[1];
    if (!isRetry || !address) throw error;
    return import(/* @vite-ignore */ `${address}?retry=${Date.now()}`);
  }
}

/** The tab of each workspace, whose script is fetched when it is first needed. */
export class Panels {
  readonly tabs = (Object.keys(SCRIPTS) as Workspace[]).map((value) => ({
    value,
    label: SCRIPTS[value].label,
    content: div('pending'),
  }));
  private readonly builds = new Map<Workspace, Promise<HTMLElement>>();
  private readonly failed = new Set<Workspace>();

  constructor(private readonly page: Page) {}

  /** Resolves with the workspace once it is built. A failure is also shown in its tab, and the next call tries again. */
  load(name: Workspace): Promise<HTMLElement> {
    const build = this.builds.get(name) ?? this.build(name);
    this.builds.set(name, build);
    return build;
  }

  private async build(name: Workspace): Promise<HTMLElement> {
    const { label, content } = this.tabs.find(({ value }) => value === name) as Panels['tabs'][number];
    content.replaceChildren(el('p', { role: 'status' }, `Loading ${label}…`));
    try {
      const script = await loadScript(name, this.failed.has(name));
      const workspace = (script as Required<Exports>)[`${name}Workspace`](this.page);
      content.replaceWith(workspace);
      if (name === 'play') this.loadAssignedDials();
      return workspace;
    } catch (error) {
      this.builds.delete(name);
      this.failed.add(name);
      content.replaceChildren(
        el('p', { role: 'alert' }, `${label} did not load. Check the connection, and try again.`),
        row(
          button('Try again', () => this.load(name).catch(() => {}), { kind: 'primary' }),
          button('Reload the page', () => location.reload()),
        ),
        hint('Reloading stops the sound and keeps your settings. It helps if the site has been updated.'),
        hint(messageOf(error)),
      );
      throw new Error(`${label} did not load. Check the connection, and try again.`, { cause: error });
    }
  }

  /** MIDI is connected in Play, but a controller may be assigned to a dial of another workspace. */
  private loadAssignedDials(): void {
    this.page.settings.watch(['midiAssignments'], ({ midiAssignments }) => {
      if (Object.values(midiAssignments).every(findDial)) return;
      attempt(() => Promise.all([this.load('radio'), this.load('bench')]));
    });
  }
}
