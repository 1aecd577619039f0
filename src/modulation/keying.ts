// Text → what the carrier does, and from which sample.
import type { Hertz, Turns } from '../core/words.ts';
import { encodeBaudot, encodeMorse } from './alphabets.ts';
import { slots } from './hopping.ts';
import { type Modem, toneOf } from './modem.ts';
import { CHARACTER_SHAPES } from './modes.ts';
import { packetSymbols, preambleChips } from './packet.ts';
import { roomFrames } from './room.ts';
import { ramp } from './shaping.ts';

/** Steady mark around start-stop characters, for a receiver to find the carrier in. */
const IDLE_SECONDS = 0.1;
const FEWEST_IDLE_BITS = 4;
/** A Morse edge is a raised cosine, since a step would click. */
const MORSE_EDGE = { dots: 0.1, steps: 16 };

export interface Keying {
  /** The sample, counted from the first of the transmission. */
  at: number;
  frequency: Hertz;
  phase: Turns;
  amplitude: number;
  /** The value of the symbol that begins here, if one does. */
  symbol?: number;
}

/** A symbol, and how many periods it lasts. */
type Element = [symbol: number, periods: number, carrier?: Hertz];

function* packet(modem: Modem, text: string): Generator<Element> {
  for (const chip of preambleChips(modem)) yield [modem.extremes[chip], 1];
  const route = slots(modem);
  for (const symbol of packetSymbols(modem, new TextEncoder().encode(text))) {
    let slot = route.next().value;
    for (; slot.pilot; slot = route.next().value) yield [modem.extremes[1], 1, slot.carrier];
    yield [symbol, 1, slot.carrier];
  }
}

function* startStop({ baud }: Modem, framing: 'ascii' | 'baudot', text: string): Generator<Element> {
  const { bits, stop } = CHARACTER_SHAPES[framing];
  const idle: Element = [1, Math.max(FEWEST_IDLE_BITS, Math.round(IDLE_SECONDS * baud))];
  yield idle;
  for (const code of framing === 'ascii' ? new TextEncoder().encode(text) : encodeBaudot(text)) {
    yield [0, 1];
    for (let bit = 0; bit < bits; bit++) yield [(code >> bit) & 1, 1];
    yield [1, stop];
  }
  yield idle;
}

function* morse(text: string): Generator<Element> {
  for (const elements of encodeMorse(text)) {
    // A dot is one period and a dash three. The gaps come to one, three and seven.
    const periods = [...elements].map((element) => (element === '.' ? '10' : '1110')).join('');
    for (const on of periods + (elements === '' ? '0000' : '00')) yield [Number(on), 1];
  }
}

function* room({ channels }: Modem, text: string): Generator<Element> {
  for (const frame of roomFrames(new TextEncoder().encode(text)))
    for (const [k, symbol] of frame.entries()) yield [symbol, 1, channels[k % channels.length]];
}

function elementsOf(modem: Modem, text: string): Generator<Element> {
  const { framing } = modem;
  if (framing === 'packet') return packet(modem, text);
  if (framing === 'room') return room(modem, text);
  return framing === 'morse' ? morse(text) : startStop(modem, framing, text);
}

/** The steps of plain Morse are placed from the count of periods, as its symbols are. */
function* morseEdge({ clock, baud }: Modem, elapsed: number, from: number, to: Keying): Generator<Keying> {
  const { dots, steps } = MORSE_EDGE;
  for (let step = 1; step <= steps; step++) {
    const rest = (1 + Math.cos((Math.PI * step) / steps)) / 2;
    yield {
      ...to,
      at: Math.round(((elapsed + (dots * (step - 1)) / steps) * clock) / baud),
      amplitude: to.amplitude + (from - to.amplitude) * rest,
      symbol: step === 1 ? to.symbol : undefined,
    };
  }
}

/**
 * One keying for each symbol, or several where it ramps, and a last one that ends the carrier. Every sample
 * is rounded from the count of periods so far, so a rate that does not divide the clock never drifts.
 */
export function* keyText(modem: Modem, text: string): Generator<Keying> {
  const { framing, clock, baud, points, channels, shape } = modem;
  const sampleAt = (periods: number): number => Math.round((periods * clock) / baud);
  let elapsed = 0;
  let last: Keying | undefined;
  for (const [symbol, periods, carrier = channels[0]] of elementsOf(modem, text)) {
    const { phase, amplitude } = points[symbol];
    const frequency = toneOf(modem, carrier, symbol);
    const next = { at: sampleAt(elapsed), frequency, phase, amplitude, symbol };
    last ??= { ...next, amplitude: 0 };
    if (shape) yield* ramp(modem, last, next);
    else if (framing === 'morse' && amplitude !== last.amplitude)
      yield* morseEdge(modem, elapsed, last.amplitude, next);
    else yield next;
    last = next;
    elapsed += periods;
  }
  last ??= { at: 0, frequency: channels[0], phase: 0, amplitude: 0 };
  const end = { ...last, at: sampleAt(elapsed), amplitude: 0, symbol: undefined };
  yield* shape ? ramp(modem, last, end) : [end];
}
