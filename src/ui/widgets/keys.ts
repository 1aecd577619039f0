const TEXT_FIELDS =
  'textarea, [contenteditable], input:not([type=radio], [type=checkbox], [type=range], [readonly])';

export function isTyping({ target }: KeyboardEvent): boolean {
  return target instanceof Element && target.matches(TEXT_FIELDS);
}

/** Tells the key presses that are for playing from those that belong to the control with the focus. */
export class KeyRouter {
  /** A clicked control keeps the focus, but whoever clicked it does not mean to work it again with a key. */
  private spent: EventTarget | null = null;

  constructor() {
    const spend = ({ target }: Event): void => {
      this.spent = target;
    };
    addEventListener('pointerdown', spend, true);
    addEventListener(
      'click',
      (event) => (event.target as Element).matches?.('[data-frees-space]') && spend(event),
      true,
    );
    addEventListener(
      'keydown',
      ({ key }) => {
        if (key === 'Tab') this.spent = null;
      },
      true,
    );
  }

  /** True unless the key is typed into a field, is part of a shortcut, or works a control reached by Tab. */
  isForPlaying(event: KeyboardEvent): boolean {
    const { target } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing || isTyping(event)) return false;
    if (!(target instanceof Element)) return true;
    if (this.spent instanceof Node && target.contains(this.spent)) return true;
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
