const TEXT_FIELDS =
  'textarea, [contenteditable], input:not([type=radio], [type=checkbox], [type=range], [readonly])';

export function isTyping({ target }: KeyboardEvent): boolean {
  return target instanceof Element && target.matches(TEXT_FIELDS);
}

/** Tells the key presses that are for playing from those that belong to the control with the focus. */
export class KeyRouter {
  /** A clicked control keeps the focus, but whoever clicked it does not mean to work it again with a key. */
  private clicked: EventTarget | null = null;

  constructor() {
    const remember = ({ target }: Event): void => {
      this.clicked = target;
    };
    const onClick = (event: Event): unknown =>
      (event.target as Element).matches?.('[data-frees-space]') && remember(event);
    const onKey = ({ key }: KeyboardEvent): void => {
      if (key === 'Tab') this.clicked = null;
    };
    addEventListener('pointerdown', remember, true);
    addEventListener('click', onClick, true);
    addEventListener('keydown', onKey, true);
  }

  /** True unless the key is typed into a field, is part of a shortcut, or works a control reached by Tab. */
  isForPlaying(event: KeyboardEvent): boolean {
    const { target } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing || isTyping(event)) return false;
    if (!(target instanceof Element)) return true;
    if (this.clicked instanceof Node && target.contains(this.clicked)) return true;
    const own =
      event.code === 'Space'
        ? 'select, button:not([role=tab], .space-key), summary, [type=checkbox]'
        : 'select';
    return !target.matches(own);
  }
}

/** Calls `release` whenever a key or finger that is down may never be seen to come up. */
export function onInputLost(release: () => void): void {
  addEventListener('blur', release);
  addEventListener('pagehide', release);
  document.addEventListener('visibilitychange', () => document.hidden && release());
  // macOS sends no keyup for other keys while Cmd is down.
  addEventListener('keydown', ({ key }) => (key === 'Meta' || key === 'Control') && release());
}
