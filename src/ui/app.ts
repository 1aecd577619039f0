import { type Workspace, Workspaces } from './shell/workspaces.ts';
import './styles/layout.css';
import './styles/widgets.css';
import { Engine } from '../engine/engine.ts';
import { Settings } from '../engine/settings/settings.ts';
import { WebAudioDevice } from '../engine/web-audio/web-audio-device.ts';
import { benchWorkspace } from './bench/workspace.ts';
import { bind } from './bindings.ts';
import { el } from './dom.ts';
import { learnWorkspace } from './learn/workspace.ts';
import type { Page } from './page.ts';
import { playWorkspace } from './play/workspace.ts';
import { radioWorkspace } from './radio/workspace.ts';
import { Screen } from './screen/screen.ts';
import { keepInAddress } from './shell/address.ts';
import { documentFile } from './shell/documents.ts';
import { header } from './shell/header.ts';
import { Keyboard } from './shell/keyboard.ts';
import { listenForUndo } from './shell/undo.ts';
import { DropZones } from './widgets/file-input.ts';
import { prepareNexus } from './widgets/nexus.ts';
import { noticeBoard, notify } from './widgets/notice.ts';
import { tabs } from './widgets/tabs.ts';

/** The one place that builds the stores and the engine, and hands them on. */
export function startApp(): void {
  prepareNexus();
  const notices = noticeBoard();
  const settings = new Settings();
  const device = new WebAudioDevice();
  const engine = new Engine(device, settings);
  engine.notices.listen(({ text, kind }) => notify(text, kind));
  for (const type of ['pointerup', 'keydown', 'visibilitychange'])
    addEventListener(type, () => device.resume(), true);
  addEventListener('beforeunload', (event) => engine.recorder.hasUnsaved && event.preventDefault());
  listenForUndo(settings);
  const workspaces = new Workspaces(engine);
  keepInAddress(settings, workspaces);

  const page: Page = {
    engine,
    settings,
    screen: new Screen(engine),
    keyboard: new Keyboard(engine),
    drops: new DropZones(),
    workspaces,
  };
  page.drops.accept(documentFile(page));
  const workspace = { ...bind(engine, 'workspace'), set: (name: Workspace) => workspaces.open(name) };
  const [workspaceTabs, ...panels] = tabs(workspace, [
    { value: 'learn', label: 'Learn', content: learnWorkspace(page) },
    { value: 'play', label: 'Play', content: playWorkspace(page) },
    { value: 'radio', label: 'Radio', content: radioWorkspace(page) },
    { value: 'bench', label: 'Bench', content: benchWorkspace(page) },
  ]);
  document.body.replaceChildren(
    header(page, device.context, workspaceTabs),
    el('main', {}, ...panels),
    notices,
  );
}
