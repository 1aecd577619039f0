import { decodeMorse } from '../alphabets.ts';
import type { Modem } from '../modem.ts';
import type { Listener } from './listener.ts';
import { Scan } from './scan.ts';
import type { Listening, Tape } from './tape.ts';
import { ToneDetector } from './tone-detector.ts';

const STEPS = 8;
/** The level is the peak within this many steps to each side: more than half the gap between words. */
const REACH = 5 * STEPS;
/** The peak's power over the noise's, below which there is no signal. */
const SQUELCH = 25;
/** In dots: where a dot ends and a dash begins, and so on. Each lies between two nominal lengths. */
const LIMITS = { blip: 0.4, dash: 2, steady: 6, letter: 2, word: 5, over: 14 };

interface Stretch {
  on: boolean;
  /** In steps. */
  start: number;
  length: number;
  level: number;
}

/** Returns a function that tells whether the key is down at a step, and the level of the signal there. */
function keyReader(modem: Modem, detector: ToneDetector): (index: number) => { on: boolean; level: number } {
  const [carrier] = modem.channels;
  const window = modem.period / 2;
  const scan = new Scan(modem.period / STEPS, (middle) => ({
    strength: detector.strength(carrier, middle - window / 2, window),
    noise: detector.noiseBeside(carrier, middle - window / 2, window),
  }));
  return (index) => {
    const near = Array.from({ length: 2 * REACH + 1 }, (_, k) => scan.at(index - REACH + k));
    const level = Math.max(...near.map(({ strength }) => strength));
    // The median, since the edges of the keying splash into the noise's frequencies.
    const noise = near.map((each) => each.noise).sort((a, b) => a - b)[REACH];
    return { on: level ** 2 > SQUELCH * noise && scan.at(index).strength > level / 2, level };
  };
}

/** Reads Morse within about a third of the modem's speed. */
export function* receiveMorse(modem: Modem, tape: Tape, listener: Listener): Listening {
  const { period, channels } = modem;
  const step = period / STEPS;
  const detector = new ToneDetector(modem, tape);
  const keyAt = keyReader(modem, detector);
  const print = (text: string): void => listener.onBytes([...new TextEncoder().encode(text)]);
  let stretch: Stretch = { on: false, start: 0, length: 0, level: 0 };
  let contrary = 0;
  let elements = '';
  let locked = false;
  let printed = false;

  const finish = ({ on, start, length, level }: Stretch): void => {
    const dots = length / STEPS;
    if (dots > (on ? LIMITS.steady : LIMITS.word)) {
      if (!on && printed) print(' ');
      printed &&= on;
      return;
    }
    if (on && !locked) listener.onLock(start * step);
    locked ||= on;
    if (on) elements += dots > LIMITS.dash ? '-' : '.';
    for (let dot = 0; locked && dot < Math.round(dots); dot++) {
      const at = (start + dot * STEPS) * step;
      listener.onSymbol?.(detector.reading(channels[0], at, Number(on), level));
      if (on) detector.steer(channels[0], at);
    }
  };

  for (let index = 0; ; index++) {
    yield* tape.reach((index + REACH + 2 * STEPS) * step);
    const { on, level } = keyAt(index);
    stretch.length++;
    contrary = on === stretch.on ? 0 : contrary + 1;
    if (contrary > LIMITS.blip * STEPS) {
      finish({ ...stretch, length: stretch.length - contrary });
      stretch = { on, start: index + 1 - contrary, length: contrary, level };
      contrary = 0;
    }
    const silence = stretch.on ? 0 : (stretch.length - contrary) / STEPS;
    if (silence > LIMITS.letter && elements !== '') {
      print(decodeMorse(elements) ?? '\uFFFD');
      elements = '';
      printed = true;
    }
    if (silence > LIMITS.over && locked) {
      locked = false;
      listener.onEnd('unchecked');
    }
  }
}
