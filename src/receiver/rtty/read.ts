import { bestOf, sum } from '../../base/statistics.ts';
import type { Hertz } from '../../core/words.ts';
import type { Modem } from '../../modulation/modem.ts';
import type { Baseband } from '../baseband.ts';
import { type ChannelListener, print } from '../finder.ts';
import type { Listening, Tape } from '../tape.ts';
import { ToneDetector } from '../tone-detector.ts';
import { CHARACTER_BITS, LEVEL_REACH } from './framer.ts';
import { Squelch } from './squelch.ts';
import { type Character, Station } from './station.ts';

export const SHIFTS: Hertz[] = [170, 425, 450, 850];
const RATES = [45.45, 50, 75];
/** In bits: from one copy to the next, what is heard after a character before it is printed, and the pause that ends a message. */
const [STRIDE, LOOKAHEAD, PATIENCE] = [8, 16, 130];
/** So often, the last characters are read at the other rates and polarity too, and may win by `margin` bits. */
const REVIEW = { characters: 8, bits: 100, margin: 6 };
const STEERING = 0.25;
/** A message is doubtful if more than this share of its characters are faint or badly framed. */
const MOST_POOR_SHARE = 0.25;
/** Below this clarity, one character in ten or more is wrong. */
const RELIABLE = 9;

export interface Reading {
  modem: Modem;
  tape: Tape;
  listener: ChannelListener;
  decode(code: number): string;
  station: Station;
}

/** Each rate and polarity that was not ruled out. Those of the `last` station come first, or else the usual ones. */
export function guessesFor(modem: Modem, low: Baseband, high: Baseband, last?: Station): Station[] {
  const polarities: Station['tones'][] = modem.reverse
    ? [[high, low]]
    : [
        [low, high],
        [high, low],
      ];
  const isLast = ({ baud, reverse }: Station): number =>
    Number(baud === last?.baud && reverse === last.reverse);
  return (modem.given.baud ? [modem.baud] : RATES)
    .flatMap((baud) => polarities.map((tones) => new Station(tones, baud, modem.clock)))
    .sort((a, b) => isLast(b) - isLast(a));
}

/** Another rate or polarity that reads a stretch far better: a new station, or a wrong choice. */
function betterThan({ modem, station }: Reading, from: number, to: number): Station | undefined {
  const [low, high] = [...station.tones].sort((a, b) => a.frequency - b.frequency);
  const [own, ...others] = guessesFor({ ...modem, reverse: false }, low, high, station);
  const margin = (guess: Station): number => (guess === own ? REVIEW.margin * own.period : 0);
  const best = bestOf([own, ...others], (guess) => guess.copy(from, to, 'comparing').fit + margin(guess));
  return best === own ? undefined : best;
}

function lock({ modem, listener, station }: Reading, at: number): void {
  const [space, mark] = station.tones.map(({ frequency }) => frequency);
  const measured = Math.abs(mark - space);
  const named = bestOf([modem.shift, ...SHIFTS], (shift) => -Math.abs(shift - measured)) as Hertz;
  const shift = Math.abs(named - measured) < station.baud / 4 ? named : Math.round(measured);
  listener.onLock(at, { carrier: (space + mark) / 2, baud: station.baud, shift, reverse: station.reverse });
}

function deliver({ modem, tape, listener, decode, station }: Reading, { at, bits, power }: Character): void {
  if (listener.onSymbol) {
    const { period, baud, tones } = station;
    const [space, mark] = tones.map(({ frequency }) => frequency);
    const points = modem.points.map((point, symbol) => ({ ...point, offset: symbol - 0.5 }));
    const detector = new ToneDetector({ ...modem, period, baud, points, shift: mark - space }, tape);
    detector.offset = (space + mark) / 2 - modem.channels[0];
    for (const [k, bit] of bits.entries())
      listener.onSymbol(detector.reading(modem.channels[0], at + k * period, bit, Math.sqrt(power)));
  }
  print(listener, decode(sum(bits.slice(1, -1).map((bit, k) => bit << k))));
}

/** Reads one station from sample `since`, with the tape heard up to `now`, until it has been quiet for a while. */
export function* readRtty(reading: Reading, since: number, now: number): Listening<number> {
  const { tape, listener, station } = reading;
  const { period } = station;
  const squelch = new Squelch(period);
  let recent: Character[] = [];
  let [printed, poor, unreviewed] = [0, 0, 0];
  /** Every character that starts before this has been taken. */
  let settled = since;
  /** A signal may end in part of a character, which a faster rate would read as a whole one. */
  let leftover = CHARACTER_BITS * period;
  let anchor: number | undefined;
  for (let to = now; to === now || settled < squelch.end + PATIENCE * period; to += STRIDE * period) {
    yield* tape.reach(to);
    const from = Math.max(since, settled - (CHARACTER_BITS + LEVEL_REACH + 2) * period);
    const earliest = Math.max(settled - period, (anchor ?? -Infinity) + (CHARACTER_BITS - 1) * period);
    settled = to - (CHARACTER_BITS + LOOKAHEAD) * period;
    const { characters } = station.copy(from, Math.min(to, tape.stop + 2 * period), 'reading', anchor);
    const fresh = characters.filter(({ at }) => at >= earliest && at < settled);
    station.steer(
      fresh.filter((character) => squelch.isClear(character)),
      STEERING,
    );
    anchor = fresh.at(-1)?.at ?? anchor;
    for (const character of fresh.flatMap((each) => squelch.pass(each))) {
      if (printed++ === 0) lock(reading, character.at);
      if (!character.framed || character.straddles || character.clarity < RELIABLE) poor++;
      deliver(reading, character);
      recent.push(character);
    }
    unreviewed += fresh.length;
    if (unreviewed < REVIEW.characters) continue;
    unreviewed = 0;
    recent = recent.slice(-3 * REVIEW.characters);
    station.learnRhythm(recent);
    const better = betterThan(reading, Math.max(since, to - REVIEW.bits * period), to);
    // A polarity that was given stays, even if it is wrong.
    if (better && reading.modem.reverse && !better.reverse) poor += REVIEW.characters;
    else if (better) {
      leftover = 0;
      break;
    }
  }
  if (printed > 0) listener.onEnd('unchecked', poor > MOST_POOR_SHARE * printed);
  return printed > 0 ? squelch.end + leftover : now;
}
