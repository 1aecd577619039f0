import type { Engine } from '../engine/engine.ts';
import type { Settings } from '../engine/settings/settings.ts';
import type { Screen } from './screen/screen.ts';
import type { Keyboard } from './shell/keyboard.ts';
import type { Workspaces } from './shell/workspaces.ts';
import type { DropZones } from './widgets/file-input.ts';

/** What app.ts hands to every workspace. */
export interface Page {
  engine: Engine;
  settings: Settings;
  /** The one spectrum screen. */
  screen: Screen;
  keyboard: Keyboard;
  drops: DropZones;
  workspaces: Workspaces;
}
