import { DOTS_A_SECOND_PER_WPM, MORSE_CHARACTERS } from '../../modulation/alphabets.ts';
import type { Baseband } from '../baseband.ts';
import type { Coroutine } from '../sample-buffer.ts';
import { emitText, type ReceiveContext } from '../search.ts';
import { ToneDetector } from '../tone-detector.ts';
import { isDoubtful, type Tally } from './doubt.ts';
import { type Detection, detectMarks } from './marks.ts';
import { withoutStatic } from './static.ts';
import { gapsOf, lengthOf, lettersOf, type Mark, type Speeds, wordLimit } from './timing.ts';

/** In periods of the modem's own speed: from one pass to the next, and the most that a pass spans. */
const [STRIDE, LONGEST] = [6, 440];
/** In dots: what is read again before the next letter, and the silence after a letter before it is printed. */
const [CONTEXT, LOOKAHEAD] = [90, 10];
/** A message ends after a pause of this many word limits. */
const TIMEOUT = 5;
/** The word limit rests on this many gaps between letters, which is a few words. */
const REMEMBERED_GAPS = 24;
/** The share of a frequency error that each letter corrects: more follows faster drift, and more noise. */
const STEERING = 0.4;

interface MorseContext extends ReceiveContext {
  tone: Baseband;
  speeds: Speeds;
  /** What sets this message apart from the one before. */
  lead: string;
}

export function letterGaps({ marks, letterAbove }: Pick<Detection, 'marks' | 'letterAbove'>): number[] {
  return gapsOf(marks).filter((gap) => gap > letterAbove);
}

/** One reading for each dot's time in a letter, and one for the gap after each mark. */
function show({ modem, buffer, listener, tone }: MorseContext, letter: Mark[], dot: number): void {
  const [carrier] = modem.channels;
  const detector = new ToneDetector({ ...modem, period: dot }, buffer);
  detector.offset = tone.frequency - carrier;
  for (const { start, end, level } of letter) {
    const dots = Math.max(1, Math.round((end - start) / dot));
    for (let k = 0; k < dots; k++) listener.onSymbol?.(detector.reading(carrier, start + k * dot, 1, level));
    listener.onSymbol?.(detector.reading(carrier, end, 0, level));
  }
}

/** Reads one sender, whose `opening` detection was found between two samples, and follows its pitch and speed. */
export function* readMorse(
  context: MorseContext,
  opening: Detection,
  since: number,
  now: number,
): Coroutine<number> {
  const { modem, buffer, listener, tone, speeds } = context;
  const first = withoutStatic(tone, opening);
  const baud = modem.clock / first.dot;
  const wpm = Math.round(baud / DOTS_A_SECOND_PER_WPM);
  context.lock(first.marks[0].start, { carrier: tone.frequency, baud: Number(baud.toPrecision(3)), wpm });
  const tally: Tally = { marks: 0, letters: 0, spaces: 0, unknown: 0, short: 0, misfit: 0 };
  let gaps: number[] = [];
  let { dot } = first;
  let end = first.marks[0].start - dot;
  for (let to = now; ; to += STRIDE * modem.period) {
    yield* buffer.waitFor(to);
    const from = Math.max(since, end - CONTEXT * dot, to - LONGEST * modem.period);
    const search = { tone, from, to, speeds: { ...speeds, likeliest: dot } };
    const raw = to === now ? opening : detectMarks(modem.period, search);
    if (!raw) break;
    const detection = withoutStatic(tone, raw);
    const { dashAbove, width } = detection;
    const letters = lettersOf(detection, end);
    const ahead = letterGaps({ ...detection, marks: letters.flat() });
    dot = detection.dot;
    const { wordAbove } = wordLimit([...gaps.map((dots) => dots * dot), ...ahead], dot);
    for (const letter of letters) {
      const [{ start }, last] = [letter[0], letter[letter.length - 1]];
      const goesOn = (detection.downSince ?? Infinity) < last.end + detection.letterAbove;
      if (last.end > to - LOOKAHEAD * dot || goesOn) break;
      const pattern = letter.map((mark) => (lengthOf(mark) > dashAbove ? '-' : '.')).join('');
      const character = MORSE_CHARACTERS.get(pattern);
      if (listener.onSymbol) show(context, letter, dot);
      const space = tally.letters === 0 ? context.lead : start - end > wordAbove ? ' ' : '';
      emitText(context, space + (character ?? '\uFFFD'));
      if (tally.letters++ > 0) gaps = [...gaps, (start - end) / dot].slice(-REMEMBERED_GAPS);
      tally.marks += letter.length;
      tally.spaces += space.length;
      tally.unknown += Number(!character);
      tally.short += Number(letter.length <= 2);
      tally.misfit += detection.misfit;
      end = last.end;
      if (to === now) continue;
      const starts = letter.map((mark) => (mark.start + mark.end - width) / 2);
      tone.frequency += STEERING * (tone.measure(starts, width).frequency - tone.frequency);
    }
    const busy = letters.some(([{ start }]) => start > end && start < end + TIMEOUT * wordAbove);
    const quiet = to - end > Math.min(TIMEOUT * wordAbove, (LONGEST / 2) * modem.period);
    if ((quiet && !busy) || to - end > LONGEST * modem.period) break;
  }
  listener.onEnd('unchecked', isDoubtful(tally));
  return Math.max(end + 2 * dot, tally.letters > 0 ? since : now);
}
