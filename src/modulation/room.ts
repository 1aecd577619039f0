// The frames of `room`, as docs/room.md fixes them: sync, header and body, in symbols of four bits.
import type { Hertz } from '../core/words.ts';
import { codedBits, decodeBytes, encodeBytes } from './convolutional.ts';
import { CHECK_BYTES, checkBytes, scrambler } from './packet.ts';

const BITS = 4;
export const ROOM_TONES = 2 ** BITS;
/** The bands in the order of their use. Neighbours in frequency are three symbols or more apart in time. */
const HOP_ORDER = [0, 3, 6, 1, 4, 7, 2, 5];
/** In tone spacings. It puts the lowest tone at 700 Hz at 50 baud. */
const USUAL_MIDDLE = 77.5;
export const ROOM_SYNC = [3, 12, 6, 9, 0, 15, 5, 10, 13, 2, 8, 7, 14, 4, 11, 1];
export const HEADER_SYMBOLS = 8;
const MOST_TEXT_BYTES = 64;
const LINK_BYTES = 2;
/** A header is these two flags, plus the number of text bytes less one. */
export const [CONTINUES, CONTINUED] = [0x40, 0x80];
/** It divides no length of body, and spreads each short error event of the code over three bands or more. */
const INTERLEAVE_STRIDE = 109;

/** The middle of each band, in the order of their use. A carrier of 0 takes the usual one. */
export function roomBands(carrier: Hertz, spacing: Hertz): Hertz[] {
  const middle = carrier || USUAL_MIDDLE * spacing;
  return HOP_ORDER.map((band) => middle + (band - (HOP_ORDER.length - 1) / 2) * ROOM_TONES * spacing);
}

/** x⁴ + x + 1. */
const GF16_POLYNOMIAL = 0b10011;

/** A Reed–Solomon code over GF(16): any two headers differ in seven symbols or more. */
export function headerSymbols(header: number): number[] {
  let term = header % ROOM_TONES;
  return Array.from({ length: HEADER_SYMBOLS }, () => {
    const symbol = (header >> BITS) ^ term;
    term = (term << 1) ^ (term & 8 ? GF16_POLYNOMIAL : 0);
    return symbol;
  });
}

/** A frame that is not the first opens with the end of the CRC before, so a missing or foreign frame shows. */
const linkBytes = (header: number): number => (header & CONTINUED ? LINK_BYTES : 0);

export function bodyLength(header: number): number {
  return codedBits(linkBytes(header) + (header % MOST_TEXT_BYTES) + 1 + CHECK_BYTES) / BITS;
}

/** Which coded bit goes in this place of a body of `length` symbols. */
const sourceOf = (place: number, length: number): number => (place * INTERLEAVE_STRIDE) % (BITS * length);

function frameSymbols(header: number, bytes: number[]): number[] {
  const coded = encodeBytes(bytes.map(scrambler()));
  const length = bodyLength(header);
  const body = new Array<number>(length).fill(0);
  for (let place = 0; place < coded.length; place++) {
    const symbol = Math.floor(place / BITS);
    body[symbol] = (body[symbol] << 1) | coded[sourceOf(place, length)];
  }
  return [...ROOM_SYNC, ...headerSymbols(header), ...body];
}

/** Symbols that follow a frame which is not the last, so that the next begins on the first band in turn. */
export function fillerAfter(symbols: number): number {
  return (HOP_ORDER.length - (symbols % HOP_ORDER.length)) % HOP_ORDER.length;
}

export function* roomFrames(text: Uint8Array): Generator<number[]> {
  let link: number[] = [];
  for (let from = 0; from < text.length; from += MOST_TEXT_BYTES) {
    const part = text.subarray(from, from + MOST_TEXT_BYTES);
    const continues = from + part.length < text.length;
    const header = (from > 0 ? CONTINUED : 0) + (continues ? CONTINUES : 0) + part.length - 1;
    const check = checkBytes([header, ...link, ...part]);
    const symbols = frameSymbols(header, [...link, ...part, ...check]);
    yield [...symbols, ...new Array<number>(continues ? fillerAfter(symbols.length) : 0).fill(0)];
    link = check.slice(-LINK_BYTES);
  }
}

export interface Body {
  text: number[];
  /** What ties it to the frame before, and what the next frame must open with. */
  link: number[];
  nextLink: number[];
}

/** A body, from how likely each value of each symbol is. Undefined unless its CRC holds. */
export function readBody(header: number, likelihoods: number[][]): Body | undefined {
  const soft = new Float64Array(BITS * likelihoods.length);
  for (let place = 0; place < soft.length; place++) {
    const best = [-Infinity, -Infinity];
    for (const [value, likelihood] of likelihoods[Math.floor(place / BITS)].entries()) {
      const bit = (value >> (BITS - 1 - (place % BITS))) & 1;
      best[bit] = Math.max(best[bit], likelihood);
    }
    soft[sourceOf(place, likelihoods.length)] = best[1] - best[0];
  }
  const bytes = decodeBytes(soft).map(scrambler());
  const check = bytes.splice(-CHECK_BYTES);
  if (String(checkBytes([header, ...bytes])) !== String(check)) return undefined;
  return { link: bytes.splice(0, linkBytes(header)), text: bytes, nextLink: check.slice(-LINK_BYTES) };
}
