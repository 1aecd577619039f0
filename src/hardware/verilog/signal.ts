// Verilog expressions that know their range, so that every word is just as wide as its values.

/** The values that a word takes. It is two's complement if `min` is negative. */
export interface Shape {
  width: number;
  min: bigint;
  max: bigint;
}

export interface Expression extends Shape {
  text: string;
  /** Clocks since the sample's words were at the inputs. */
  stage: number;
}

/** A declared wire, register or port, whose `text` is its name. */
export interface Signal extends Expression {
  /** A mask of the bits that something reads. */
  read: bigint;
}

const ones = (count: number): bigint => (1n << BigInt(count)) - 1n;
const bitLength = (value: bigint): number => (value > 0n ? value.toString(2).length : 0);

/** The narrowest word, of at least `least` bits, that holds these values. */
export function spanning(values: (bigint | number)[], least = 1): Shape {
  const [min, max] = [-1n, 1n].map((side) =>
    values.map(BigInt).reduce((best, value) => (value * side > best * side ? value : best)),
  );
  const needed = min < 0n ? 1 + Math.max(bitLength(~min), bitLength(max)) : bitLength(max);
  return { width: Math.max(needed, least), min, max };
}

export function unsigned(width: number): Shape {
  return { width, min: 0n, max: ones(width) };
}

/** What follows `wire` or `reg`, up to the name. */
export function typeOf({ width, min }: Shape): string {
  return `${min < 0n ? 'signed ' : ''}${width > 1 ? `[${width - 1}:0] ` : ''}`;
}

export function literal(value: bigint | number, width: number): string {
  return value < 0 ? `-${width}'sd${-value}` : `${width}'d${value}`;
}

export function bits(signal: Signal, high = signal.width - 1, low = 0): string {
  signal.read |= ones(high - low + 1) << BigInt(low);
  if (high - low + 1 === signal.width) return signal.text;
  return `${signal.text}[${high === low ? high : `${high}:${low}`}]`;
}

export function whole(signal: Signal): Expression {
  return { ...signal, text: bits(signal) };
}

/** Some bits, as an unsigned number. */
export function slice(signal: Signal, high: number, low = high): Expression {
  return { ...unsigned(high - low + 1), text: bits(signal, high, low), stage: signal.stage };
}

/** The same value in another width, mod 2^width. Linters want every operand as wide as its result. */
export function fit(signal: Signal, width: number): string {
  const extra = width - signal.width;
  if (extra <= 0) return bits(signal, width - 1);
  const sign = bits(signal, signal.width - 1, signal.width - 1);
  const fill = signal.min >= 0n ? literal(0, extra) : extra === 1 ? sign : `{${extra}{${sign}}}`;
  return `{${fill}, ${bits(signal)}}`;
}

/** ⌊signal × 2^power⌋. The signal is wider than any negative power. */
export function scale(signal: Signal, power: number): Expression {
  const [min, max] = [signal.min, signal.max].map((value) => value << BigInt(power));
  const text = power > 0 ? `{${bits(signal)}, ${literal(0, power)}}` : bits(signal, signal.width - 1, -power);
  return { width: signal.width + power, min, max, text, stage: signal.stage };
}
