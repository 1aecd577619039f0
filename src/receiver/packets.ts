import { bestOf } from '../base/statistics.ts';
import type { Hertz } from '../core/words.ts';
import { slots } from '../modulation/hopping.ts';
import { type Modem, modemProblem, retuned } from '../modulation/modem.ts';
import { meanPower } from '../modulation/modes.ts';
import { PacketReader, PREAMBLE_CHIPS, preambleChips } from '../modulation/packet.ts';
import { CoherentTracker } from './coherent-tracker.ts';
import { type ChannelListener, type Finder, pool, tuningRange } from './finder.ts';
import { FskTracker } from './fsk-tracker.ts';
import type { Ending } from './listener.ts';
import { correlate, PreambleSearch } from './preamble-search.ts';
import { Survey } from './spectrum.ts';
import type { Listening, Tape } from './tape.ts';
import type { Decision, Tracker } from './tracker.ts';

/** Noise is this much like the preamble about once in 10^10 tries. */
const LEAST_LIKENESS = 0.7;
/** The preamble, and room for the timing loop to have moved on the way through it. */
const TRAINING_SYMBOLS = PREAMBLE_CHIPS + 7;
/** Symbols from one look for a preamble to the next. */
const STRIDE = 16;
const MOST_CARRIERS = 3;
const POWER_RATE = 1 / 32;

/** Runs the loops over the preamble's known symbols. Undefined if they are not there after all. */
function train(modem: Modem, tracker: Tracker): { decisions: Decision[]; noise: number } | undefined {
  const chips = preambleChips(modem);
  const decisions = chips.map((chip) =>
    tracker.step({ carrier: modem.channels[0], pilot: false }, modem.extremes[chip]),
  );
  const { sum, likeness } = correlate(
    chips.map((chip) => 2 * chip - 1),
    (chip) => ({ i: decisions[chip].soft, q: 0 }),
  );
  if (likeness < LEAST_LIKENESS || sum.i < 0) return undefined;
  // The scatter about the two soft values tells the noise, as a share of a full symbol's power.
  const noise = (1 / likeness ** 2 - 1) * (modem.family === 'psk' ? 2 : 0.5);
  return { decisions, noise };
}

function* readPacket(
  modem: Modem,
  tape: Tape,
  tracker: Tracker,
  noise: number,
  listener: ChannelListener,
): Listening<Ending> {
  const reader = new PacketReader(modem);
  const route = slots(modem);
  const faint = Math.min(noise, 0.5) + meanPower(modem) / 5;
  let power = noise + meanPower(modem);
  while (reader.intact === undefined) {
    yield* tape.reach(tracker.timing.start + 2 * modem.period + 1);
    const slot = route.next().value;
    const decision = tracker.step(slot, slot.pilot ? modem.extremes[1] : undefined);
    if (decision.reading) listener.onSymbol?.(decision.reading);
    if (!slot.pilot) reader.add(decision.symbol);
    power += POWER_RATE * (Math.min(4, decision.power) - power);
    if (power < faint) return 'cut';
    // What silence decodes to is never handed on.
    const text = decision.power > faint || reader.intact !== undefined ? reader.takeText() : [];
    if (text.length > 0) listener.onBytes(text);
  }
  return reader.intact ? 'intact' : 'damaged';
}

interface Trial {
  modem: Modem;
  tracker: Tracker;
  start: number;
  level: number;
  decisions: Decision[];
  noise: number;
}

/** Looks for a preamble on the modem's own carrier, and on each hump of the spectrum that could be one. */
export const packetFinder: Finder = {
  stride: STRIDE,
  memory: 128,
  delay: TRAINING_SYMBOLS,
  open(modem, tape, listener) {
    const { period, baud, shift, points } = modem;
    const Follower = modem.family === 'fsk' ? FskTracker : CoherentTracker;
    const survey = new Survey(tape, modem.clock, 2 * period, STRIDE * period);
    const searchAt = (carrier: Hertz) => {
      const tuned = retuned(modem, carrier);
      return { tuned, search: new PreambleSearch(tuned, tape) };
    };
    const own = searchAt(modem.channels[0]);
    const others = pool(baud / 10, searchAt);

    const carriers = (from: number, to: number): Hertz[] =>
      survey
        .over(from, to)
        .paired(((points.length - 1) * shift) / 2)
        .peaks(tuningRange(modem), 8 * baud, MOST_CARRIERS)
        .filter((carrier) => Math.abs(carrier - modem.channels[0]) > baud / 10)
        .filter((carrier) => !modemProblem(retuned(modem, carrier)));

    function* read({ modem: tuned, tracker, start, decisions, noise }: Trial): Listening<number> {
      listener.onLock(start, {
        carrier: tuned.channels[0] + tracker.offset,
        baud,
        shift: shift || undefined,
      });
      for (const { reading } of decisions) if (reading) listener.onSymbol?.(reading);
      listener.onEnd(yield* readPacket(tuned, tape, tracker, noise, listener), false);
      return tracker.timing.start - period;
    }

    return (since, now) => {
      const to = now - (TRAINING_SYMBOLS + 3) * period;
      const from = Math.max(since, to - (STRIDE + 1) * period);
      if (to < from) return undefined;
      const trials = [own, ...carriers(to, now).map(others)].flatMap(({ tuned, search }) =>
        [...search.between(from, to + 2 * period)].flatMap((found): Trial[] => {
          const tracker = new Follower(tuned, tape, found, listener.onSymbol !== undefined);
          const trained = train(tuned, tracker);
          return trained ? [{ ...found, ...trained, modem: tuned, tracker }] : [];
        }),
      );
      // A clean signal's sidelobes hold its preamble too. One at the very end is left for the next look.
      const best = bestOf(trials, ({ level }) => level);
      return best && best.start < to + period
        ? { clarity: 1 / best.noise, read: () => read(best) }
        : undefined;
    };
  },
};
