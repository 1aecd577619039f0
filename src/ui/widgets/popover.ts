import { type Child, el, uniqueId } from '../dom.ts';
import { span } from './layout.ts';

const MARGIN = 6;

/** A button that opens a small panel beside itself, for controls that are one step away. */
export function popover(label: string, ...children: Child[]): HTMLElement {
  const id = uniqueId();
  const opener = el('button', { type: 'button', class: 'button opener', popovertarget: id }, label);
  const place = (): void => {
    const { right, top, bottom } = opener.getBoundingClientRect();
    const below = top < innerHeight / 2;
    const left = Math.max(MARGIN, Math.min(right, innerWidth - MARGIN) - panel.offsetWidth);
    Object.assign(panel.style, {
      left: `${left}px`,
      top: below ? `${bottom + MARGIN}px` : 'auto',
      bottom: below ? 'auto' : `${innerHeight - top + MARGIN}px`,
      maxHeight: `${(below ? innerHeight - bottom : top) - 2 * MARGIN}px`,
    });
  };
  // It has no size until it is shown, and the next frame comes before it is painted.
  const onbeforetoggle = (): number => requestAnimationFrame(place);
  const panel = el(
    'div',
    { id, popover: true, class: 'popover stack', role: 'group', 'aria-label': label, onbeforetoggle },
    ...children,
  );
  return span('popover-holder', opener, panel);
}
