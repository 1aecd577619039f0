// Space and the digit keys both key the carrier, and what they do adds up.
import { UNITY_ACW } from '../../core/words.ts';
import { type Keyed, session, UNKEYED } from '../state/session.ts';
import { settings } from '../state/settings.ts';
import { Store } from '../state/store.ts';

export const keys = new Store<{ space: boolean; picked: (Keyed & { digit: number }) | null }>({
  space: false,
  picked: null,
});

function spaceKeying(): Keyed {
  const { keying, keyingShift } = settings.state;
  if (keying === 'fsk') return { ...UNKEYED, shift: keyingShift };
  return keying === 'psk' ? { ...UNKEYED, phase: 0.5 } : { ...UNKEYED, acw: 0 };
}

function follow(): void {
  const { space, picked } = keys.state;
  const [first, second] = [space ? spaceKeying() : UNKEYED, picked ?? UNKEYED];
  const sum = {
    shift: first.shift + second.shift,
    phase: (first.phase + second.phase) % 1,
    acw: (first.acw * second.acw) / UNITY_ACW,
  };
  session.set({ keyed: space || picked ? sum : UNKEYED });
}

keys.watch('all', follow);
settings.watch(['keying', 'keyingShift'], follow);
session.watch(['panics'], () => keys.set({ space: false, picked: null }));
