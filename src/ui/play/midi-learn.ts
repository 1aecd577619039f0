import { settings } from '../state/settings.ts';
import { Store } from '../state/store.ts';
import { dials } from '../widgets/dial.ts';
import { notify } from '../widgets/notice.ts';

const FIRST_MODE_MESSAGE = 120;

/** While `on`, touching a dial makes it the `target`, and the next controller to move is assigned to it. */
export const learning = new Store({ on: false, target: '' });

function aim({ target }: Event): void {
  const key = target instanceof Element && target.closest<HTMLElement>('[data-dial]')?.dataset.dial;
  if (!key || !learning.state.on) return;
  learning.set({ target: key });
  notify(`Now move a MIDI controller for ${dials.get(key)?.label}.`);
}
for (const type of ['pointerdown', 'focusin']) addEventListener(type, aim, true);

/** Learns the controller or turns its dial. False if it belongs to no dial. */
export function takesControl(control: number, value: number): boolean {
  const { on, target } = learning.state;
  if (on && target && control < FIRST_MODE_MESSAGE) {
    const others = Object.entries(settings.state.midiAssignments).filter(([, key]) => key !== target);
    settings.set({ midiAssignments: { ...Object.fromEntries(others), [control]: target } });
    learning.set({ on: false, target: '' });
    notify(`Controller ${control} now turns ${dials.get(target)?.label}.`);
  }
  const dial = dials.get(settings.state.midiAssignments[control]);
  dial?.turnTo(value / 127);
  return dial !== undefined;
}
