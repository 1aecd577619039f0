import './styles/layout.css';
import './styles/widgets.css';
import { Engine } from '../engine/engine.ts';
import { Settings } from '../engine/settings/settings.ts';
import { WebAudioDevice } from '../engine/web-audio/web-audio-device.ts';
import { bind } from './bindings.ts';
import { el } from './dom.ts';
import type { Page } from './page.ts';
import { Screen } from './screen/screen.ts';
import { keepInAddress } from './shell/address.ts';
import { documentFile } from './shell/documents.ts';
import { header } from './shell/header.ts';
import { Keyboard } from './shell/keyboard.ts';
import { type Panels, workspacePanels } from './shell/panels.ts';
import { listenForUndo } from './shell/undo.ts';
import { type Workspace, Workspaces } from './shell/workspaces.ts';
import { watchAll } from './widgets/binding.ts';
import { DropZones } from './widgets/file-input.ts';
import { refreshPlots } from './widgets/frames.ts';
import { prepareNexus } from './widgets/nexus.ts';
import { noticeBoard, notify } from './widgets/notice.ts';
import { tabs } from './widgets/tabs.ts';

/** The plots follow the sound, the settings and their own menus. While none of those changes, nothing is drawn. */
function refreshPlotsOnChange({ monitor, settings, status }: Engine): void {
  monitor.reports.listen(refreshPlots);
  watchAll([settings, status], refreshPlots);
  addEventListener('change', refreshPlots, true);
}

/** The one place that builds the stores and the engine, and hands them on. */
export async function startApp(): Promise<void> {
  prepareNexus();
  const notices = noticeBoard();
  const settings = new Settings();
  const device = new WebAudioDevice();
  const engine = new Engine(device, settings);
  engine.notices.listen(({ text, kind }) => notify(text, kind));
  for (const type of ['pointerup', 'keydown', 'visibilitychange'])
    addEventListener(type, () => device.resume(), true);
  addEventListener('beforeunload', (event) => engine.recorder.hasUnsaved && event.preventDefault());
  refreshPlotsOnChange(engine);
  listenForUndo(settings);
  const workspaces = new Workspaces(engine);
  keepInAddress(settings, workspaces);

  const page: Page = {
    engine,
    settings,
    screen: new Screen(engine),
    keyboard: new Keyboard(engine),
    drops: new DropZones({
      shown: () => panels[workspaces.current].load(),
      // MIDI files and captures may be dropped anywhere.
      others: () => [panels.play.load(), panels.bench.load()],
    }),
    workspaces,
  };
  const panels: Panels = workspacePanels(page);
  page.drops.accept(documentFile(page));
  const workspace = { ...bind(engine, 'workspace'), set: (name: Workspace) => workspaces.open(name) };
  const [workspaceTabs, ...tabPanels] = tabs(workspace, [
    { value: 'learn', label: 'Learn', content: panels.learn.placeholder },
    { value: 'play', label: 'Play', content: panels.play.placeholder },
    { value: 'radio', label: 'Radio', content: panels.radio.placeholder },
    { value: 'bench', label: 'Bench', content: panels.bench.placeholder },
  ]);
  const masthead = header(page, device.context, workspaceTabs);
  // A failure is shown in the workspace's own tab.
  const loadCurrent = (): Promise<unknown> => panels[workspaces.current].load().catch(() => {});
  await loadCurrent();
  settings.watch(['workspace'], loadCurrent);
  document.body.replaceChildren(masthead, el('main', {}, ...tabPanels), notices);
}
