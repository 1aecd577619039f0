import { slots } from '../hopping.ts';
import type { Modem } from '../modem.ts';
import { meanPower } from '../modes.ts';
import { PacketReader, PREAMBLE_CHIPS, preambleChips } from '../packet.ts';
import { CoherentTracker } from './coherent-tracker.ts';
import { FskTracker } from './fsk-tracker.ts';
import type { Ending, Listener } from './listener.ts';
import { correlate, PreambleSearch } from './preamble-search.ts';
import type { Listening, Tape } from './tape.ts';
import type { Decision, Tracker } from './tracker.ts';

/** Noise is this much like the preamble about once in 10^10 tries. */
const LEAST_LIKENESS = 0.7;
/** The preamble, and room for the timing loop to have moved on the way through it. */
const TRAINING_SYMBOLS = PREAMBLE_CHIPS + 7;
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
  listener: Listener,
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

export function* receivePackets(modem: Modem, tape: Tape, listener: Listener): Listening {
  const search = new PreambleSearch(modem, tape);
  const Follower = modem.family === 'fsk' ? FskTracker : CoherentTracker;
  for (let from = -modem.period; ; ) {
    const found = yield* search.next(from);
    yield* tape.reach(found.start + TRAINING_SYMBOLS * modem.period);
    const tracker = new Follower(modem, tape, found, listener.onSymbol !== undefined);
    const trained = train(modem, tracker);
    from = found.start + modem.period / 2;
    if (!trained) continue;
    listener.onLock(found.start);
    for (const { reading } of trained.decisions) if (reading) listener.onSymbol?.(reading);
    listener.onEnd(yield* readPacket(modem, tape, tracker, trained.noise, listener));
    from = tracker.timing.start - modem.period;
  }
}
