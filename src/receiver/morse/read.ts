import { DOTS_A_SECOND_PER_WPM, decodeMorse } from '../../modulation/alphabets.ts';
import type { Modem } from '../../modulation/modem.ts';
import type { Baseband } from '../baseband.ts';
import { type ChannelListener, print } from '../finder.ts';
import type { Listening, Tape } from '../tape.ts';
import { ToneDetector } from '../tone-detector.ts';
import { isDoubtful, type Tally } from './doubt.ts';
import { type Keying, readKeying } from './keying.ts';
import { withoutStatic } from './static.ts';
import { gapsOf, lettersOf, type Mark, type Speeds, wordLimit } from './timing.ts';

/** In periods of the modem's own speed: from one reading to the next, and the most that a reading spans. */
const [STRIDE, LONGEST] = [6, 440];
/** In dots: what is read again before the next letter, and the silence after a letter before it is printed. */
const [CONTEXT, LOOKAHEAD] = [90, 10];
/** A message ends after a pause of this many word limits. */
const PATIENCE = 5;
const REMEMBERED_GAPS = 24;
const STEERING = 0.4;

export interface Reading {
  modem: Modem;
  tape: Tape;
  listener: ChannelListener;
  tone: Baseband;
  speeds: Speeds;
  /** What sets this message apart from the one before. */
  lead: string;
}

export function letterGaps({ marks, letterAbove }: Pick<Keying, 'marks' | 'letterAbove'>): number[] {
  return gapsOf(marks).filter((gap) => gap > letterAbove);
}

/** One reading for each dot's time in a letter, and one for the gap after each mark. */
function show({ modem, tape, listener, tone }: Reading, letter: Mark[], dot: number): void {
  const detector = new ToneDetector({ ...modem, period: dot }, tape);
  detector.offset = tone.frequency - modem.channels[0];
  for (const { start, end, level } of letter) {
    const dots = Math.max(1, Math.round((end - start) / dot));
    for (let k = 0; k <= dots; k++)
      listener.onSymbol?.(
        detector.reading(modem.channels[0], k < dots ? start + k * dot : end, Number(k < dots), level),
      );
  }
}

/** Reads one sender, whose `opening` keying was found between two samples, and follows its pitch and speed. */
export function* readMorse(reading: Reading, opening: Keying, since: number, now: number): Listening<number> {
  const { modem, tape, listener, tone, speeds } = reading;
  const first = withoutStatic(tone, opening);
  const baud = modem.clock / first.dot;
  const found = {
    carrier: tone.frequency,
    baud: Number(baud.toPrecision(3)),
    wpm: Math.round(baud / DOTS_A_SECOND_PER_WPM),
  };
  listener.onLock(first.marks[0].start, found);
  const tally: Tally = { marks: 0, letters: 0, spaces: 0, unknown: 0, short: 0, misfit: 0 };
  let gaps: number[] = [];
  let { dot } = first;
  let end = first.marks[0].start - dot;
  for (let to = now; ; to += STRIDE * modem.period) {
    yield* tape.reach(to);
    const from = Math.max(since, end - CONTEXT * dot, to - LONGEST * modem.period);
    const heard =
      to === now
        ? opening
        : readKeying(tone, modem.period, { from, to, stop: tape.stop }, { ...speeds, likeliest: dot });
    if (!heard) break;
    const keying = withoutStatic(tone, heard);
    const { dashAbove, width } = keying;
    const letters = lettersOf(keying, end);
    const ahead = letterGaps({ ...keying, marks: letters.flat() });
    dot = keying.dot;
    const { wordAbove } = wordLimit([...gaps.map((dots) => dots * dot), ...ahead], dot);
    for (const letter of letters) {
      const [{ start }, last] = [letter[0], letter[letter.length - 1]];
      const goesOn = (keying.downSince ?? Infinity) < last.end + keying.letterAbove;
      if (last.end > to - LOOKAHEAD * dot || goesOn) break;
      const pattern = letter.map((mark) => (mark.end - mark.start > dashAbove ? '-' : '.')).join('');
      const character = decodeMorse(pattern);
      if (listener.onSymbol) show(reading, letter, dot);
      const space = tally.letters === 0 ? reading.lead : start - end > wordAbove ? ' ' : '';
      print(listener, space + (character ?? '\uFFFD'));
      if (tally.letters++ > 0) gaps = [...gaps, (start - end) / dot].slice(-REMEMBERED_GAPS);
      tally.marks += letter.length;
      tally.spaces += space.length;
      tally.unknown += Number(!character);
      tally.short += Number(letter.length <= 2);
      tally.misfit += keying.misfit;
      end = last.end;
      if (to === now) continue;
      const { frequency } = tone.measure(
        letter.map((mark) => (mark.start + mark.end - width) / 2),
        width,
      );
      tone.frequency += STEERING * (frequency - tone.frequency);
    }
    const busy = letters.some(([{ start }]) => start > end && start < end + PATIENCE * wordAbove);
    const quiet = to - end > Math.min(PATIENCE * wordAbove, (LONGEST / 2) * modem.period);
    if ((quiet && !busy) || to - end > LONGEST * modem.period) break;
  }
  listener.onEnd('unchecked', isDoubtful(tally));
  return Math.max(end + 2 * dot, tally.letters > 0 ? since : now);
}
