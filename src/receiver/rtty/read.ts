import { bestOf, sum } from '../../base/statistics.ts';
import type { Hertz } from '../../core/words.ts';
import type { Modem } from '../../modulation/modem.ts';
import type { Baseband } from '../baseband.ts';
import type { Coroutine } from '../sample-buffer.ts';
import { emitText, type ReceiveContext } from '../search.ts';
import { ToneDetector } from '../tone-detector.ts';
import { CHARACTER_BITS, LEVEL_REACH } from './framer.ts';
import { Squelch } from './squelch.ts';
import { type RttyCharacter, Station } from './station.ts';

/** The shifts and rates in common use. */
export const SHIFTS: Hertz[] = [170, 425, 450, 850];
const RATES = [45.45, 50, 75];
/** In bits: from one pass to the next, the wait after a character before it is printed, and the pause that ends a message. */
const [STRIDE, LOOKAHEAD, TIMEOUT] = [8, 16, 130];
/** So often, the last characters are read at the other rates and polarity too, and may win by `margin` bits. */
const REVIEW = { characters: 8, bits: 100, margin: 6 };
/** The sender's interval is learnt from this many characters. */
const REMEMBERED = 24;
/** A measured shift within this many bauds of a known one is reported as that. */
const SAME_SHIFT = 1 / 4;
/** The share of a frequency error that each pass corrects: more follows faster drift, and more noise. */
const STEERING = 0.25;
/** A message is doubtful if more than this share of its characters are faint or badly framed. */
const MOST_POOR_SHARE = 0.25;
/** Below this snr, one character in ten or more is wrong. */
const RELIABLE = 9;

interface RttyContext extends ReceiveContext {
  decode(code: number): string;
  station: Station;
}

/** Each rate and polarity that was not ruled out. Those of the `last` station come first, or else the usual ones. */
export function guessesFor(modem: Modem, [low, high]: Baseband[], last?: Station): Station[] {
  const isLast = ({ baud, reverse }: Station): number =>
    Number(baud === last?.baud && reverse === last.reverse);
  return (modem.given.baud ? [modem.baud] : RATES)
    .flatMap((baud) => [
      ...(modem.reverse ? [] : [new Station(low, high, baud)]),
      new Station(high, low, baud),
    ])
    .sort((a, b) => isLast(b) - isLast(a));
}

/** Another rate or polarity that reads a stretch far better: a new station, or a wrong choice. */
function betterThan({ modem, station }: RttyContext, from: number, to: number): Station | undefined {
  const guesses = guessesFor({ ...modem, reverse: false }, station.tones, station);
  const margin = (guess: Station): number => (guess === guesses[0] ? REVIEW.margin * guess.period : 0);
  const best = bestOf(guesses, (guess) => guess.decode(from, to, 'comparing').fit + margin(guess));
  return best === guesses[0] ? undefined : best;
}

function announce({ modem, lock, station }: RttyContext, at: number): void {
  const [space, mark] = [station.space.frequency, station.mark.frequency];
  const measured = Math.abs(mark - space);
  const named = bestOf([modem.shift, ...SHIFTS], (shift) => -Math.abs(shift - measured)) as Hertz;
  const shift = Math.abs(named - measured) < SAME_SHIFT * station.baud ? named : Math.round(measured);
  lock(at, { carrier: (space + mark) / 2, baud: station.baud, shift, reverse: station.reverse });
}

function deliver(context: RttyContext, { at, bits, power }: RttyCharacter): void {
  const { modem, buffer, listener, decode, station } = context;
  if (listener.onSymbol) {
    const { period, baud } = station;
    const [space, mark] = [station.space.frequency, station.mark.frequency];
    const points = modem.points.map((point, symbol) => ({ ...point, offset: symbol - 0.5 }));
    const detector = new ToneDetector({ ...modem, period, baud, points, shift: mark - space }, buffer);
    detector.offset = (space + mark) / 2 - modem.channels[0];
    for (const [k, bit] of bits.entries())
      listener.onSymbol(detector.reading(modem.channels[0], at + k * period, bit, Math.sqrt(power)));
  }
  emitText(context, decode(sum(bits.slice(1, -1).map((bit, k) => bit << k))));
}

/** Reads one station from sample `since`, with samples up to `now`, until it has been quiet for a while. */
export function* readRtty(context: RttyContext, since: number, now: number): Coroutine<number> {
  const { buffer, listener, station } = context;
  const { period } = station;
  const squelch = new Squelch(period);
  let recent: RttyCharacter[] = [];
  let [printed, poor, unreviewed] = [0, 0, 0];
  /** Every character that starts before this has been taken. */
  let settled = since;
  /** A signal may end in part of a character, which a faster rate would read as a whole one. */
  let leftover = CHARACTER_BITS * period;
  let anchor: number | undefined;
  for (let to = now; to === now || settled < squelch.end + TIMEOUT * period; to += STRIDE * period) {
    yield* buffer.waitFor(to);
    const from = Math.max(since, settled - (CHARACTER_BITS + LEVEL_REACH + 2) * period);
    const earliest = Math.max(settled - period, (anchor ?? -Infinity) + (CHARACTER_BITS - 1) * period);
    settled = to - (CHARACTER_BITS + LOOKAHEAD) * period;
    const { characters } = station.decode(from, Math.min(to, buffer.stop + 2 * period), 'reading', anchor);
    const fresh = characters.filter(({ at }) => at >= earliest && at < settled);
    const clear = fresh.filter((character) => squelch.isClear(character));
    station.steer(clear, STEERING);
    anchor = fresh.at(-1)?.at ?? anchor;
    for (const character of fresh.flatMap((each) => squelch.pass(each))) {
      if (printed++ === 0) announce(context, character.at);
      if (!character.framed || character.straddles || character.snr < RELIABLE) poor++;
      deliver(context, character);
      recent.push(character);
    }
    unreviewed += fresh.length;
    if (unreviewed < REVIEW.characters) continue;
    unreviewed = 0;
    recent = recent.slice(-REMEMBERED);
    station.learnInterval(recent);
    const better = betterThan(context, Math.max(since, to - REVIEW.bits * period), to);
    // A polarity that was given stays, even if it is wrong.
    if (better && context.modem.reverse && !better.reverse) poor += REVIEW.characters;
    else if (better) {
      leftover = 0;
      break;
    }
  }
  if (printed > 0) listener.onEnd('unchecked', poor > MOST_POOR_SHARE * printed);
  return printed > 0 ? squelch.end + leftover : now;
}
