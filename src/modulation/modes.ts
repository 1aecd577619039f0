import { mean } from '../base/statistics.ts';
import type { Hertz, Turns } from '../core/words.ts';

/** What one symbol does to the carrier. */
export interface SignalPoint {
  /** From the carrier, in shifts. */
  offset: number;
  phase: Turns;
  /** From 0 to 1. */
  amplitude: number;
}

export interface Mode {
  /** The word that carries the data. QAM counts as PSK. */
  family: 'fsk' | 'psk' | 'ask';
  framing: 'packet' | 'ascii' | 'baudot' | 'morse' | 'room';
  /** By the symbol's value. */
  points: SignalPoint[];
  /** The two symbols furthest apart, which send a preamble's 0 and 1. */
  extremes: [zero: number, one: number];
  /** The feedback taps of a packet's preamble. Modes that could be mistaken for each other differ in them. */
  taps: number;
  baud: number;
  carrier?: Hertz;
  shift?: Hertz;
}

const CARRIER: SignalPoint = { offset: 0, phase: 0, amplitude: 1 };
const gray = (position: number): number => position ^ (position >> 1);

/** `count` points, numbered so that neighbours differ in one bit. */
function grayCoded(count: number, pointAt: (position: number) => Partial<SignalPoint>): SignalPoint[] {
  const points: SignalPoint[] = [];
  for (let position = 0; position < count; position++)
    points[gray(position)] = { ...CARRIER, ...pointAt(position) };
  return points;
}

function fsk(count: number, taps: number): Mode {
  const points = grayCoded(count, (position) => ({ offset: position - (count - 1) / 2 }));
  return { family: 'fsk', framing: 'packet', points, extremes: [0, gray(count - 1)], taps, baud: 100 };
}

function ask(count: number, taps: number): Mode {
  const points = grayCoded(count, (position) => ({ amplitude: position / (count - 1) }));
  return { family: 'ask', framing: 'packet', points, extremes: [0, gray(count - 1)], taps, baud: 300 };
}

function psk(count: number, taps: number, first: Turns = 0): Mode {
  const points = grayCoded(count, (position) => ({ phase: first + position / count }));
  return { family: 'psk', framing: 'packet', points, extremes: [0, gray(count / 2)], taps, baud: 300 };
}

function qam16(taps: number): Mode {
  const levelOfBits = [-3, -1, 3, 1];
  const cornerPower = 2 * 3 ** 2;
  const points = Array.from({ length: 16 }, (_, symbol) => {
    const [i, q] = [levelOfBits[symbol >> 2], levelOfBits[symbol & 3]];
    const phase = (Math.atan2(q, i) / (2 * Math.PI) + 1) % 1;
    return { offset: 0, phase, amplitude: Math.sqrt((i * i + q * q) / cornerPower) };
  });
  return { family: 'psk', framing: 'packet', points, extremes: [0b0000, 0b1010], taps, baud: 300 };
}

/** Start-stop FSK. A 1 is the mark. */
function serial(framing: 'ascii' | 'baudot', baud: number, mark: Hertz, space: Hertz): Mode {
  const points = [space - mark, mark - space].map((side) => ({ ...CARRIER, offset: Math.sign(side) / 2 }));
  return { ...fsk(2, 0), framing, points, baud, carrier: (mark + space) / 2, shift: Math.abs(mark - space) };
}

export const MODES = {
  fsk: fsk(2, 0b000011),
  '4fsk': fsk(4, 0b100001),
  '8fsk': fsk(8, 0b011011),
  bpsk: psk(2, 0b000011),
  qpsk: psk(4, 0b100001, 1 / 8),
  '8psk': psk(8, 0b011011),
  ook: ask(2, 0b100111),
  '4ask': ask(4, 0b110011),
  '16qam': qam16(0b101101),
  bell103: serial('ascii', 300, 1270, 1070),
  bell202: serial('ascii', 1200, 1200, 2200),
  rtty: serial('baudot', 45.45, 1585, 1415),
  morse: { ...ask(2, 0), framing: 'morse', baud: 20, carrier: 700 },
  room: { ...fsk(16, 0), framing: 'room', baud: 50 },
} satisfies Record<string, Mode>;

export type ModeName = keyof typeof MODES;

export function bitsPerSymbol({ points }: Mode): number {
  return Math.log2(points.length);
}

/** The mean of amplitude², over all symbols. */
export function meanPower({ points }: Mode): number {
  return mean(points.map(({ amplitude }) => amplitude ** 2));
}

/** Data bits and stop bits in one start-stop character. */
export const CHARACTER_SHAPES = { ascii: { bits: 8, stop: 1 }, baudot: { bits: 5, stop: 1.5 } };
