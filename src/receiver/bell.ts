import { bestOf, mean, sum } from '../base/statistics.ts';
import type { Hertz } from '../core/words.ts';
import { type Modem, modemProblem, retuned } from '../modulation/modem.ts';
import { type ChannelListener, type Finder, pool, tuningRange } from './finder.ts';
import { Survey } from './spectrum.ts';
import type { Listening, Tape } from './tape.ts';
import { CHARACTER_BITS, type Character, Uart } from './uart.ts';

/** Power over the noise beside it. One clear character opens the squelch, and so does a run of faint ones. */
const SQUELCH = { clear: 40, run: 4 };
/** In bits: from look to look, how much is heard before a choice, and the pause that ends a message. */
const [STRIDE, TRIAL, PATIENCE] = [32, 96, 40];
/** In bauds. A hump of the spectrum tells the carrier only roughly, since the two tones merge in it. */
const NEAR_A_HUMP = [-1 / 3, -1 / 6, 0, 1 / 6, 1 / 3];
/** The modem's own carrier is kept unless another is this much clearer. */
const OWN_FAVOUR = 1.5;
/** Text has next to no control characters or broken UTF-8, and over half of random bytes are one or the other. */
const MOST_ODD_SHARE = 0.2;

/** The characters from the first that opens the squelch, if one does. */
function opened(characters: Character[], period: number): Character[] {
  let first = 0;
  for (const [k, { at, clarity }] of characters.entries()) {
    if (k > 0 && at > characters[k - 1].at + (CHARACTER_BITS + 3) * period) first = k;
    if (clarity >= SQUELCH.clear || k - first + 1 >= SQUELCH.run) return characters.slice(first);
  }
  return [];
}

function* read(modem: Modem, tape: Tape, listener: ChannelListener, start: number): Listening<number> {
  const { period, baud, shift, reverse } = modem;
  const uart = new Uart(modem, tape);
  const decoder = new TextDecoder();
  let [count, odd] = [0, 0];
  let end = start;
  for (let from = start - period; from < end + PATIENCE * period; ) {
    yield* tape.reach(from + (CHARACTER_BITS + 5) * period);
    const character = uart.next(from, from + period);
    from += period;
    if (!character) continue;
    uart.follow(character, listener.onSymbol);
    if (count++ === 0) listener.onLock(character.at, { carrier: uart.carrier, baud, shift, reverse });
    listener.onBytes([character.code]);
    const text = decoder.decode(Uint8Array.of(character.code), { stream: true });
    odd += text.match(/[^\P{Cc}\t\n\r]|\uFFFD/gu)?.length ?? 0;
    end = character.at + CHARACTER_BITS * period;
    from = end - period;
  }
  if (count > 0) listener.onEnd('unchecked', odd > MOST_ODD_SHARE * count);
  return end + period;
}

/** Bell 103 and 202: tries the modem's own carrier, and some around the strongest hump of the spectrum. */
export const bellFinder: Finder = {
  stride: STRIDE,
  memory: 2 * TRIAL,
  delay: TRIAL + STRIDE,
  open(modem, tape, listener) {
    const { period, baud, channels } = modem;
    const survey = new Survey(tape, modem.clock, 2 * period, STRIDE * period);
    const uartAt = pool(baud / 20, (carrier: Hertz) => new Uart(retuned(modem, carrier), tape));
    const [lowest, highest] = tuningRange(modem);
    return (since, now) => {
      const from = Math.max(since, now - (TRIAL + STRIDE) * period);
      const carriers = survey
        .over(from, now)
        .paired(modem.shift > baud ? modem.shift / 2 : 0)
        .peaks([lowest - modem.shift, highest + modem.shift], 8 * baud, 1)
        .flatMap((hump) => NEAR_A_HUMP.map((bauds) => hump + bauds * baud))
        .filter((carrier) => carrier > lowest && carrier < highest && !modemProblem(retuned(modem, carrier)));
      const trials = [channels[0], ...carriers].flatMap((carrier, k) => {
        const uart = uartAt(carrier);
        const characters = opened(uart.all(from, now - (CHARACTER_BITS + 4) * period), period);
        const merit = sum(characters.map(({ level, clarity }) => level * Math.log(clarity)));
        return merit > 0 ? [{ uart, characters, merit: merit * (k === 0 ? OWN_FAVOUR : 1) }] : [];
      });
      const best = bestOf(trials, ({ merit }) => merit);
      if (!best) return undefined;
      const clarity = mean(best.characters.map((character) => character.clarity));
      const [{ at }] = best.characters;
      if (at > now - (TRIAL - STRIDE) * period) return { clarity };
      return { clarity, read: () => read(retuned(modem, best.uart.carrier), tape, listener, at) };
    };
  },
};
