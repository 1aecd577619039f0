// Which key presses are for playing, and which belong to the control that has the focus.

let pointedAt: EventTarget | null = null;
addEventListener(
  'pointerdown',
  ({ target }) => {
    pointedAt = target;
  },
  true,
);
addEventListener(
  'keydown',
  ({ key }) => {
    if (key === 'Tab') pointedAt = null;
  },
  true,
);

const TEXT_FIELDS = 'textarea, [contenteditable], input:not([type=radio], [type=checkbox], [type=range])';

/** True unless the key is typed into a field, is part of a shortcut, or works a control reached by Tab. */
export function isForPlaying(event: KeyboardEvent): boolean {
  const { target } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return false;
  if (!(target instanceof Element)) return true;
  if (target.matches(TEXT_FIELDS)) return false;
  // A clicked button keeps the focus, but whoever clicked it does not mean to press it again with Space.
  if (pointedAt instanceof Node && target.contains(pointedAt)) return true;
  return !target.matches(event.code === 'Space' ? 'select, button:not([role=tab]), summary' : 'select');
}

/** Calls `release` whenever a key or finger that is down may never be seen to come up. */
export function onInputLost(release: () => void): void {
  addEventListener('blur', release);
  addEventListener('pagehide', release);
  document.addEventListener('visibilitychange', () => document.hidden && release());
  // macOS sends no keyup for other keys while Cmd is down.
  addEventListener('keydown', ({ key }) => (key === 'Meta' || key === 'Control') && release());
}
