import type { Settings } from '../../engine/settings/settings.ts';
import { button } from '../widgets/button.ts';
import { isTyping } from '../widgets/keys.ts';
import { div } from '../widgets/layout.ts';
import { attempt } from '../widgets/notice.ts';

/** Makes each drag one step, and takes Ctrl+Z and its kin. A text field keeps its own undo. */
export function listenForUndo(settings: Settings): void {
  addEventListener('pointerdown', () => settings.beginGesture(), true);
  // After the widgets, which may make a last change as they lose the pointer.
  for (const type of ['pointerup', 'pointercancel'])
    addEventListener(type, () => setTimeout(() => settings.endGesture()));
  addEventListener('click', () => settings.endGesture(), true);
  addEventListener('keydown', (event) => {
    const letter = event.key?.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || isTyping(event) || (letter !== 'z' && letter !== 'y')) return;
    event.preventDefault();
    attempt(() => (letter === 'y' || event.shiftKey ? settings.redo() : settings.undo()));
  });
}

export function undoButtons(settings: Settings): HTMLElement {
  const undo = button('↶', () => settings.undo(), {
    name: 'Undo',
    help: 'Undo the last change of a setting (Ctrl+Z)',
  });
  const redo = button('↷', () => settings.redo(), { name: 'Redo', help: 'Redo (Ctrl+Shift+Z)' });
  settings.history.watch('all', ({ canUndo, canRedo }) => {
    undo.ariaDisabled = String(!canUndo);
    redo.ariaDisabled = String(!canRedo);
  });
  return div('joined undo', undo, redo);
}
