import { bestOf, sum } from '../../base/statistics.ts';
import type { Hertz } from '../../core/words.ts';
import { Baseband } from '../baseband.ts';
import { type Finder, pool, tuningRange } from '../finder.ts';
import { Survey } from '../spectrum.ts';
import { hasBothKinds, type Keying, readKeying } from './keying.ts';
import { letterGaps, readMorse } from './read.ts';
import { isStatic } from './static.ts';
import { wordLimit } from './timing.ts';

/** In periods of the modem's own speed: from look to look, the most that a look weighs, and the baseband's step. */
const [STRIDE, WINDOW, STEP] = [12, 480, 1 / 16];
/** A dot's length in those periods. Unless a speed is given, this is 4 to 65 words a minute. */
const DOTS = { given: { shortest: 0.6, longest: 1.6 }, open: { shortest: 0.37, longest: 6 } };
/** A pause of so many periods ends a short call. Stretched spacing pauses for nearly 4 s between words. */
const PAUSE = { given: 30, open: 90 };
/** In fewer periods than this, the noise cannot be told. */
const SHORTEST = 8;
const MOST_PITCHES = 4;
/** Below this is hum. */
const LOWEST_PITCH: Hertz = 150;
/** The more marks there are, the fainter and the more uneven they may be, and still not be noise. */
const EVIDENCE = [
  { marks: 1, clarity: 300, misfit: 0.015 },
  { marks: 3, clarity: 80, misfit: 0.025 },
  { marks: 7, clarity: 40, misfit: 0.045 },
  { marks: 16, clarity: 14, misfit: 0.065 },
  { marks: 40, clarity: 9, misfit: 0.085 },
];

function isMorse({ marks, clarity, misfit }: Keying): boolean {
  return EVIDENCE.some(
    (least) => marks.length >= least.marks && clarity > least.clarity && misfit < least.misfit,
  );
}

/** Tries each peak of the spectrum, and takes the strongest that is keyed as Morse is. */
export const morseFinder: Finder = {
  stride: STRIDE,
  memory: WINDOW + 40,
  delay: PAUSE.open + 2 * STRIDE,
  open(modem, tape, listener) {
    const { period, baud, clock, given } = modem;
    const survey = new Survey(tape, clock, 2 * period, STRIDE * period);
    const toneAt = (pitch: Hertz): Baseband => new Baseband(tape, clock, pitch, STEP * period);
    const pooled = pool(baud / 8, toneAt);
    const [lowest, highest] = tuningRange(modem);
    const kind = given.baud ? 'given' : 'open';
    const speeds = {
      shortest: DOTS[kind].shortest * period,
      longest: DOTS[kind].longest * period,
      likeliest: period,
    };
    let lead = '';

    return (since, now) => {
      const from = Math.max(since, now - WINDOW * period);
      const recorded = Math.min(now, tape.stop) - Math.max(0, from);
      if (recorded < SHORTEST * period) return undefined;
      const band: [Hertz, Hertz] = [
        given.carrier ? lowest : Math.min(LOWEST_PITCH, modem.channels[0]),
        highest,
      ];
      const trials = survey
        .over(from, now)
        .peaks(band, 8 * baud, MOST_PITCHES)
        .map(pooled)
        .flatMap((tone) => {
          const keying = readKeying(tone, period, { from, to: now, stop: tape.stop }, speeds);
          return keying ? [{ tone, keying }] : [];
        });
      const energy = ({ marks }: Keying): number =>
        sum(marks.map(({ start, end, level }) => (end - start) * level ** 2));
      const best = bestOf(
        trials.filter(({ tone, keying }) => isMorse(keying) && !isStatic(tone, keying)),
        ({ keying }) => energy(keying),
      );
      // The clicks and harmonics of a far stronger signal can look like Morse before it does.
      if (!best || trials.some(({ keying }) => energy(keying) > 100 * energy(best.keying))) return undefined;

      const { tone, keying } = best;
      const { marks, clarity, dot } = keying;
      const paused = !keying.downSince && marks[marks.length - 1].end < now - PAUSE[kind] * period;
      const timeUp = paused || marks[0].start < now - (WINDOW - 3 * STRIDE) * period;
      const sure = marks.length >= 8 && hasBothKinds(keying) && wordLimit(letterGaps(keying), dot).sure;
      // A lone long beep is a tone, however slow a dash it would make.
      if (marks.length < 3 && !hasBothKinds(keying) && marks[0].end - marks[0].start > 16 * period)
        return undefined;
      if (!timeUp && !sure) return { clarity };
      return {
        clarity,
        *read() {
          const width = Math.min(0.75 * dot, 1.5 * period);
          const starts = marks
            .filter(({ start, end }) => end - start > width)
            .map(({ start, end }) => (start + end - width) / 2);
          const pitch = tone.measure(starts, width).frequency;
          const end = yield* readMorse(
            { modem, tape, listener, tone: toneAt(pitch), speeds, lead },
            keying,
            from,
            now,
          );
          lead = ' ';
          return end;
        },
      };
    };
  },
};
