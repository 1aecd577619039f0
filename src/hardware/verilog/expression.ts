// Verilog expressions that know their range, so that every word is just as wide as its values.

/** The values that a word takes. It is two's complement if `min` is negative. */
export interface WordType {
  width: number;
  min: bigint;
  max: bigint;
}

export interface Expression extends WordType {
  text: string;
  /** Clocks since the sample's words were at the inputs. */
  stage: number;
}

/** A declared wire, register or port, whose `text` is its name. */
export interface Net extends Expression {
  /** A mask of the bits that something reads. */
  read: bigint;
}

const ones = (count: number): bigint => (1n << BigInt(count)) - 1n;
const bitLength = (value: bigint): number => (value > 0n ? value.toString(2).length : 0);

/** The narrowest word, of at least `least` bits, that holds these values. */
export function spanning(values: (bigint | number)[], least = 1): WordType {
  const [min, max] = [-1n, 1n].map((side) =>
    values.map(BigInt).reduce((best, value) => (value * side > best * side ? value : best)),
  );
  const needed = min < 0n ? 1 + Math.max(bitLength(~min), bitLength(max)) : bitLength(max);
  return { width: Math.max(needed, least), min, max };
}

export function unsigned(width: number): WordType {
  return { width, min: 0n, max: ones(width) };
}

/** What follows `wire` or `reg`, up to the name. */
export function declaredType({ width, min }: WordType): string {
  return `${min < 0n ? 'signed ' : ''}${width > 1 ? `[${width - 1}:0] ` : ''}`;
}

export function literal(value: bigint | number, width: number): string {
  return value < 0 ? `-${width}'sd${-value}` : `${width}'d${value}`;
}

export function bits(net: Net, high = net.width - 1, low = 0): string {
  net.read |= ones(high - low + 1) << BigInt(low);
  if (high - low + 1 === net.width) return net.text;
  return `${net.text}[${high === low ? high : `${high}:${low}`}]`;
}

export function whole(net: Net): Expression {
  return { ...net, text: bits(net) };
}

/** Some bits, as an unsigned number. */
export function slice(net: Net, high: number, low = high): Expression {
  return { ...unsigned(high - low + 1), text: bits(net, high, low), stage: net.stage };
}

/** The same value in another width, mod 2^width. Linters want every operand as wide as its result. */
export function fit(net: Net, width: number): string {
  const extra = width - net.width;
  if (extra <= 0) return bits(net, width - 1);
  const sign = bits(net, net.width - 1, net.width - 1);
  const fill = net.min >= 0n ? literal(0, extra) : extra === 1 ? sign : `{${extra}{${sign}}}`;
  return `{${fill}, ${bits(net)}}`;
}

/** ⌊net × 2^power⌋. The net is wider than any negative power. */
export function scale(net: Net, power: number): Expression {
  const [min, max] = [net.min, net.max].map((value) => value << BigInt(power));
  const text = power > 0 ? `{${bits(net)}, ${literal(0, power)}}` : bits(net, net.width - 1, -power);
  return { width: net.width + power, min, max, text, stage: net.stage };
}
