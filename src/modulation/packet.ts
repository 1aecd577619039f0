// A packet is a preamble, then these bytes, scrambled: UTF-8 text, the end mark and the text's CRC-32.
import CRC32 from 'crc-32';
import { sum } from '../base/statistics.ts';
import { bitsPerSymbol, type Mode } from './modes.ts';
import { xorshift } from './xorshift.ts';

const PREAMBLE_STAGES = 6;
export const PREAMBLE_CHIPS = 2 ** PREAMBLE_STAGES - 1;
/** UTF-8 uses none of these bytes, so any text is at least four bits from them. */
const END_MARK = [0xc0, 0xf5, 0xc1, 0xfa];
const MOST_WRONG_BITS_IN_MARK = 3;
export const CHECK_BYTES = 4;
/** Arbitrary, but a part of the format. */
const SCRAMBLER_SEED = 0x9e3779b9;

/** Returns a function that scrambles each byte in turn, and so also unscrambles. */
export function scrambler(): (byte: number) => number {
  const random = xorshift(SCRAMBLER_SEED);
  return (byte) => byte ^ (random() >>> 24);
}

export function countBits(value: number): number {
  let count = 0;
  for (let rest = value; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** The mode's maximal-length sequence, as 0s and 1s. It opens with six 1s. */
export function preambleChips({ taps }: Mode): number[] {
  let register = 2 ** PREAMBLE_STAGES - 1;
  return Array.from({ length: PREAMBLE_CHIPS }, () => {
    const chip = register & 1;
    register = (register >> 1) | ((countBits(register & taps) & 1) << (PREAMBLE_STAGES - 1));
    return chip;
  });
}

export function checkBytes(text: Uint8Array | number[]): number[] {
  const crc = CRC32.buf(text);
  return [24, 16, 8, 0].map((shift) => (crc >>> shift) & 0xff);
}

/** The symbols that follow the preamble, high bits first. Scrambling gives the timing loop edges in any text. */
export function* packetSymbols(mode: Mode, text: Uint8Array): Generator<number> {
  const width = bitsPerSymbol(mode);
  const scramble = scrambler();
  let bits = 0;
  let held = 0;
  for (const part of [text, END_MARK, checkBytes(text)]) {
    for (const byte of part) {
      bits = (bits << 8) | scramble(byte);
      for (held += 8; held >= width; held -= width) yield (bits >> (held - width)) & (2 ** width - 1);
    }
  }
  if (held > 0) yield (bits << (width - held)) & (2 ** width - 1);
}

/** Turns received symbols back into a packet's text. */
export class PacketReader {
  /** Once the packet has ended: whether its CRC holds. */
  intact: boolean | undefined;
  private readonly width: number;
  private readonly unscramble = scrambler();
  private readonly bytes: number[] = [];
  private bits = 0;
  private held = 0;
  private textLength: number | undefined;
  private taken = 0;

  constructor(mode: Mode) {
    this.width = bitsPerSymbol(mode);
  }

  add(symbol: number): void {
    this.bits = (this.bits << this.width) | symbol;
    this.held += this.width;
    if (this.held < 8) return;
    this.held -= 8;
    const { bytes } = this;
    bytes.push(this.unscramble((this.bits >> this.held) & 0xff));
    if (this.textLength === undefined) {
      if (this.endsInMark()) this.textLength = bytes.length - END_MARK.length;
    } else if (bytes.length === this.textLength + END_MARK.length + CHECK_BYTES) {
      this.intact = String(checkBytes(bytes.slice(0, this.textLength))) === String(bytes.slice(-CHECK_BYTES));
    }
  }

  /** The text since the last call, short of any bytes that may yet turn out to be the end mark. */
  takeText(): number[] {
    const end = this.textLength ?? this.bytes.length - (END_MARK.length - 1);
    const text = this.bytes.slice(this.taken, Math.max(this.taken, end));
    this.taken += text.length;
    return text;
  }

  private endsInMark(): boolean {
    const last = this.bytes.slice(-END_MARK.length);
    const wrong = sum(last.map((byte, k) => countBits(byte ^ END_MARK[k])));
    return last.length === END_MARK.length && wrong <= MOST_WRONG_BITS_IN_MARK;
  }
}
