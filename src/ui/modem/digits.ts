// The digit keys pick a symbol of the mode or, while hopping, a channel.
import { checkBelowNyquist, UNITY_ACW } from '../../core/words.ts';
import { playTestTone } from '../engine/carrier.ts';
import { context } from '../engine/context.ts';
import { keys } from '../engine/live-keying.ts';
import { session, UNKEYED } from '../state/session.ts';
import { settings } from '../state/settings.ts';
import { isForPlaying } from '../widgets/keys.ts';
import { attempt } from '../widgets/notice.ts';
import { LINK_KEYS } from './fields.ts';
import { link, playedFrequency } from './link.ts';

const MOST_PICKS = 20;

export function pickCount(): number {
  const { hopping, channels, points } = link.state.modem;
  return Math.min(MOST_PICKS, hopping ? channels.length : points.length);
}

/** A pick stays until another is made. Making it again lets go. */
export function pick(digit: number): void {
  if (keys.state.picked?.digit === digit) {
    keys.set({ picked: null });
    return;
  }
  if (session.state.carrier !== 'note') playTestTone();
  const { hopping, channels, points, shift } = link.state.modem;
  const keyed = hopping
    ? { ...UNKEYED, shift: channels[digit] - playedFrequency() }
    : {
        shift: points[digit].offset * shift,
        phase: points[digit].phase,
        acw: Math.round(points[digit].amplitude * UNITY_ACW),
      };
  checkBelowNyquist(
    hopping ? `Channel ${digit} at` : `Symbol ${digit} at`,
    playedFrequency() + keyed.shift,
    context.sampleRate,
  );
  keys.set({ picked: { ...keyed, digit } });
}

export function listenForDigits(): void {
  addEventListener('keydown', (event) => {
    const digit = Number(/^(?:Digit|Numpad)(\d)$/.exec(event.code)?.[1]) + (event.shiftKey ? 10 : 0);
    if (digit < pickCount() && isForPlaying(event) && !event.repeat && session.state.running)
      attempt(() => pick(digit));
  });
  settings.watch(LINK_KEYS, () => keys.set({ picked: null }));
}
