import { bestOf, quantile, sum } from '../../base/statistics.ts';
import type { Hertz } from '../../core/words.ts';
import { baudotDecoder } from '../../modulation/alphabets.ts';
import type { Modem } from '../../modulation/modem.ts';
import { Baseband } from '../baseband.ts';
import { type Finder, pool, tuningRange } from '../finder.ts';
import { Survey } from '../spectrum.ts';
import { CHARACTER_BITS, STEPS } from './framer.ts';
import { guessesFor, readRtty, SHIFTS } from './read.ts';
import { CLEAR } from './squelch.ts';
import { type Character, isIdle, Station } from './station.ts';

/** In bits at the modem's own rate: from look to look, the most that a look weighs, and a pause that ends a burst. */
const [STRIDE, WINDOW, PAUSE] = [16, 400, 40];
/** Bits before the first clear character that may belong to the signal. */
const LEAD = 16;
const MOST = { peaks: 8, pairs: 4 };
/** With fewer clear characters than this, a burst must be very clear, or come from the station heard last. */
const ENOUGH_CHARACTERS = 8;
const VERY_CLEAR = 20;
/** Bits by which the best rate and polarity must fit better than the next, for a choice before time is up. */
const MARGIN = 3;
/** The same, by which they must fit better than the usual ones, or those heard last. */
const FAVOUR = 0.7;

interface Trial {
  station: Station;
  clear: Character[];
  plausible: boolean;
  sure: boolean;
}

/** The pairs of peaks that are a known shift apart, strongest first. */
function pairsOf(modem: Modem, peaks: Hertz[]): Hertz[][] {
  const [lowest, highest] = tuningRange(modem);
  const shifts = modem.given.shift ? [modem.shift] : SHIFTS;
  return peaks
    .flatMap((weaker, k) =>
      peaks.slice(0, k).map((other) => [Math.min(weaker, other), Math.max(weaker, other)]),
    )
    .filter(([low, high]) =>
      shifts.some((shift) => Math.abs(high - low - shift) < 0.6 * modem.baud + shift / 30),
    )
    .filter(([low, high]) => low + high > 2 * lowest && low + high < 2 * highest)
    .slice(0, MOST.pairs);
}

/** Reads a stretch at each rate and polarity, and keeps the best. The first guess is the likeliest beforehand. */
function tryGuesses(guesses: Station[], from: number, to: number): Trial {
  const [best, next] = guesses
    .map((station, k) => {
      const { characters, fit } = station.copy(from, to, 'comparing');
      return { station, characters, fit: fit / guesses[0].period + (k === 0 ? FAVOUR : 0) };
    })
    .sort((a, b) => b.fit - a.fit);
  const isClear = ({ framed, clarity }: Character): boolean => framed && clarity > CLEAR;
  // Noise gives a clear character now and then, but seldom two in a row.
  const clear = best.characters.filter(
    (each, k, all) =>
      isClear(each) &&
      (each.clarity > VERY_CLEAR || [all[k - 1], all[k + 1]].some((near) => near && isClear(near))),
  );
  const span = best.characters.indexOf(clear[clear.length - 1]) + 1 - best.characters.indexOf(clear[0]);
  // One tone is enough to read through a fade, but alone it could be Morse or a whistle.
  const twoTones = clear.filter(({ weaker, weakest, power, clarity }) =>
    clear.length < ENOUGH_CHARACTERS ? weakest > power / 5 : weaker > (3 * power) / clarity,
  );
  return {
    station: best.station,
    clear,
    plausible: clear.length >= span / 2 && twoTones.length > clear.length / 4,
    sure: !next || best.fit - next.fit > MARGIN,
  };
}

/** An AGC makes the noise before a signal as loud as the signal, so the choice is made again without it. */
function trySignal(guesses: Station[], from: number, to: number): Trial {
  const trial = tryGuesses(guesses, from, to);
  if (!trial.plausible) return trial;
  const start = trial.clear[0].at - LEAD * guesses[0].period;
  return start > from + LEAD * guesses[0].period ? tryGuesses(guesses, start, to) : trial;
}

/** Finds a teleprinter's two tones in the spectrum, and its rate and polarity by which frames it best. */
export const rttyFinder: Finder = {
  stride: STRIDE,
  memory: WINDOW + 48,
  delay: PAUSE + 2 * STRIDE,
  open(modem, tape, listener) {
    const { period, baud, clock } = modem;
    const survey = new Survey(tape, clock, 2 * period, STRIDE * period);
    const toneAt = (frequency: Hertz): Baseband => new Baseband(tape, clock, frequency, period / (2 * STEPS));
    const pooled = pool(baud / 12, toneAt);
    const decode = baudotDecoder(modem.unshift);
    const [lowest, highest] = tuningRange(modem);
    const reach = (modem.given.shift ? modem.shift : Math.max(...SHIFTS)) / 2 + baud;
    let last: Station | undefined;

    return (since, now) => {
      const from = Math.max(since, now - WINDOW * period);
      const peaks = survey
        .over(from, now)
        .peaks([Math.max(baud, lowest - reach), highest + reach], 12 * baud, MOST.peaks);
      const pairs = pairsOf(modem, peaks);
      // A few characters, or tones that lie close, do not show as two peaks.
      const own = [-0.5, 0.5].map((side) => modem.channels[0] + side * modem.shift);
      const known = (
        last ? [last.tones.map(({ frequency }) => frequency).sort((a, b) => a - b), own] : [own]
      ).filter(([low, high]) => peaks.some((peak) => peak > low - baud / 3 && peak < high + baud / 3));
      const trials = [...known, ...pairs].flatMap((pair, k, all) => {
        const [low, high] = pair.map(pooled);
        if (all.slice(0, k).some((other) => pooled(other[0]) === low && pooled(other[1]) === high)) return [];
        const trial = trySignal(guessesFor(modem, low, high, last), from, now);
        return trial.plausible ? [trial] : [];
      });
      const best = bestOf(trials, ({ clear }) =>
        sum(clear.map(({ power, clarity }) => power * (1 - 3 / clarity))),
      );
      if (!best) return undefined;

      const { station, clear, sure } = best;
      const clarity = quantile(
        clear.map((character) => character.clarity),
        0.5,
      );
      const paused = clear[clear.length - 1].at < now - (PAUSE + CHARACTER_BITS) * period;
      // Idling on LTRS fits any rate, so the choice waits for text.
      const text = clear.filter((character) => !isIdle(character));
      if (text.length === 0) return undefined;
      const timeUp = paused || text[0].at < now - (WINDOW - 3 * STRIDE) * period;
      const enough = clear.length >= ENOUGH_CHARACTERS;
      if (!enough && clarity < VERY_CLEAR) return undefined;
      if (!timeUp && !(text.length >= ENOUGH_CHARACTERS && sure)) return { clarity };
      return {
        clarity,
        read() {
          const [space, mark] = station.measure(clear).map(({ frequency }) => toneAt(frequency));
          last = new Station([space, mark], station.baud, clock);
          last.learnRhythm(clear);
          return readRtty(
            { modem, tape, listener, decode, station: last },
            Math.max(from, clear[0].at - 3 * PAUSE * period),
            now,
          );
        },
      };
    };
  },
};
