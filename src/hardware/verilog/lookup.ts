// Step 5 of docs/arithmetic.md: the table, laid out so that synthesis makes block RAM of it.
import type { Datapath } from '../../core/datapath.ts';
import { unfold } from '../../core/table.ts';
import { hexDigits } from '../../core/words.ts';
import type { Pipeline } from './pipeline.ts';
import {
  bits,
  type Expression,
  fit,
  type Shape,
  type Signal,
  slice,
  spanning,
  unsigned,
  whole,
} from './signal.ts';

export type Channel = 'sin' | 'cos';

/** The entries of each channel at an address. `suffix` sets its signals apart from another reading's. */
export type Lookup = (address: Signal, suffix: string) => Expression[];

const ENTRIES_A_LINE = 4;

function declareRom(body: Pipeline, width: number, depth: number, digits: (k: number) => string): void {
  body.lines.push(`reg [${width - 1}:0] rom [0:${depth - 1}];  // filled at the end of the file`);
  for (let start = 0; start < depth; start += ENTRIES_A_LINE) {
    const entries = Array.from(
      { length: Math.min(ENTRIES_A_LINE, depth) },
      (_, k) => `rom[${start + k}] = ${digits(start + k)};`,
    );
    body.contents.push(`initial begin ${entries.join(' ')} end`);
  }
}

const hex = (value: number, width: number): string => `${width}'h${hexDigits(value, width)}`;

function readRom(body: Pipeline, name: string, shape: Shape, index: Signal): Signal {
  return body.register(name, { ...shape, text: `rom[${bits(index)}]`, stage: index.stage });
}

/** −x is ~(x − 1), which takes one LUT a bit where ~x + 1 takes two. */
function negateIf(body: Pipeline, negative: Signal, value: Signal, shape: Shape): Expression {
  const [x, sign] = body.align(value, negative);
  const text = `(${fit(x, shape.width)} - ${fit(sign, shape.width)}) ^ {${shape.width}{${bits(sign)}}}`;
  return { ...shape, text, stage: x.stage };
}

/** Reads the ROM forwards, or backwards from just past its end, where `last` stands in for it. */
function readFolded(body: Pipeline, name: string, address: Signal, rom: FoldedRom): Signal {
  const { indexBits, shape, last } = rom;
  const backwards = body.wire(`${name}_backwards`, slice(address, indexBits));
  const offset = body.wire(`${name}_offset`, slice(address, indexBits - 1, 0));
  const mirrored = body.wire(`${name}_mirrored`, negateIf(body, backwards, offset, unsigned(indexBits + 1)));
  const index = body.register(`${name}_index`, slice(mirrored, indexBits - 1, 0));
  // Negating 0 is the one case that leaves the top bit clear.
  const isLast = body.register(`${name}_is_last`, {
    ...backwards,
    text: `${bits(backwards)} & ~${bits(mirrored, indexBits, indexBits)}`,
  });
  const [entry, skipped] = body.align(readRom(body, `${name}_entry`, shape, index), isLast);
  return body.wire(`${name}_folded`, { ...entry, text: `${bits(skipped)} ? ${last} : ${bits(entry)}` });
}

interface FoldedRom {
  indexBits: number;
  shape: Shape;
  last: string;
}

/** Declares the ROM, in the smallest layout that the storage and the channels allow. */
export function buildLookup(
  body: Pipeline,
  { settings, table, peak }: Datapath,
  channels: Channel[],
): Lookup {
  const { phaseBits, storage } = settings;
  const { entries } = table;
  const quarter = 2 ** (phaseBits - 2);
  const sample = spanning([-peak, peak]);
  const addressOf = (channel: Channel, address: Signal, suffix: string): Signal =>
    channel === 'sin'
      ? address
      : body.wire(
          `cos${suffix}_address`,
          body.sum([[1, address]], { constant: BigInt(quarter), shape: unsigned(phaseBits) }),
        );

  // With B = 2, a quarter has no address bits left.
  if (storage === 'full' || phaseBits === 2) {
    body.explain('The table: one whole cycle.');
    declareRom(body, sample.width, 4 * quarter, (k) =>
      hex(storage === 'full' ? entries[k] : unfold(entries, quarter, k), sample.width),
    );
    return (address, suffix) =>
      channels.map((channel) =>
        whole(readRom(body, `${channel}${suffix}_entry`, sample, addressOf(channel, address, suffix))),
      );
  }

  const stored = entries.some((entry) => entry < 0) ? sample : spanning([0, peak]);
  const entry = (k: number): string => hex(entries[k], stored.width);
  const withSign = (name: string, magnitude: Expression, address: Signal): Expression => {
    const held = body.register(`${name}_magnitude`, magnitude);
    return negateIf(body, body.wire(`${name}_negative`, slice(address, phaseBits - 1)), held, sample);
  };

  if (channels.length === 1 || phaseBits === 3) {
    body.explain(
      'The table: the first quarter of the cycle. The second quarter reads it backwards, and the second half',
      'negates it. Its last entry is a constant, so that the depth of the ROM is a power of two.',
    );
    declareRom(body, stored.width, quarter, entry);
    const rom = { indexBits: phaseBits - 2, shape: stored, last: entry(quarter) };
    return (address, suffix) =>
      channels.map((channel) => {
        const own = addressOf(channel, address, suffix);
        return withSign(channel + suffix, whole(readFolded(body, channel + suffix, own, rom)), own);
      });
  }

  body.explain(
    'The table: the first eighth of the cycle, as {cos, sin}, so that one reading gives both. Odd eighths read',
    'it backwards, and the others follow by swapping and negating. Its last entry is a constant, so that the',
    'depth of the ROM is a power of two.',
  );
  const pair = (k: number): string => `{${entry(quarter - k)}, ${entry(k)}}`;
  declareRom(body, 2 * stored.width, quarter / 2, pair);
  const rom = { indexBits: phaseBits - 3, shape: unsigned(2 * stored.width), last: pair(quarter / 2) };
  return (address, suffix) => {
    const both = readFolded(body, `pair${suffix}`, address, rom);
    const swap = body.wire(`pair${suffix}_swap`, {
      ...slice(address, phaseBits - 2),
      text: `^${bits(address, phaseBits - 2, phaseBits - 3)}`,
    });
    const swapped = bits(body.at(swap, both.stage));
    const halves = [bits(both, both.width - 1, stored.width), bits(both, stored.width - 1)];
    return channels.map((channel) => {
      const text = `${swapped} ? ${(channel === 'sin' ? halves : halves.toReversed()).join(' : ')}`;
      const magnitude = { ...stored, text, stage: both.stage };
      return withSign(channel + suffix, magnitude, addressOf(channel, address, suffix));
    });
  };
}
