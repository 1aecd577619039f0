import {
  bits,
  type Expression,
  fit,
  literal,
  type Shape,
  type Signal,
  scale,
  spanning,
  typeOf,
  unsigned,
  whole,
} from './signal.ts';

export type Term = [sign: 1 | -1, signal: Signal];

interface SumOptions {
  constant?: bigint;
  /** The least width of the result. */
  least?: number;
  /** The result's shape, if it wraps. */
  shape?: Shape;
}

/** A register that carries something from one sample to the next. */
interface Update {
  state: Signal;
  initial: number;
  next: string;
}

/**
 * The body of a module, written line by line. Its registers load on every clock, and a bit of `live` travels
 * beside each sample. Operands that are ready early are delayed to meet the others.
 */
export class Pipeline {
  readonly lines: string[] = [];
  /** The ROM's entries, which come last so that the logic can be read first. */
  readonly contents: string[] = [];
  readonly signals = new Map<string, Signal>();

  /** Starts a paragraph. */
  explain(...comment: string[]): void {
    this.lines.push('', ...comment.map((line) => `// ${line}`));
  }

  /** Names a port, or something else that is declared elsewhere. */
  signal(name: string, { width, min, max }: Shape, stage = 0): Signal {
    const signal = { text: name, width, min, max, stage, read: 0n };
    this.signals.set(name, signal);
    return signal;
  }

  wire(name: string, value: Expression): Signal {
    this.lines.push(`wire ${typeOf(value)}${name} = ${value.text};`);
    return this.signal(name, value, value.stage);
  }

  register(name: string, value: Expression): Signal {
    const signal = this.state(name, value, value.stage + 1);
    this.lines.push(`always @(posedge clk) ${name} <= ${value.text};`);
    return signal;
  }

  /** A register that `update` will load. */
  state(name: string, shape: Shape, stage: number): Signal {
    this.lines.push(`reg ${typeOf(shape)}${name};`);
    return this.signal(name, shape, stage);
  }

  /** Loads the registers whenever a sample is at `stage`, and clears them at power-up and with `rst`. */
  update(stage: number, ...updates: Update[]): void {
    const cleared = updates.map(({ state, initial }) => [state.text, literal(initial, state.width)]);
    const block = (statements: string[]): string =>
      statements.length > 1 ? `begin ${statements.join(' ')} end` : statements[0];
    this.lines.push(
      `initial ${block(cleared.map(([name, value]) => `${name} = ${value};`))}`,
      'always @(posedge clk)',
      `  if (rst) ${block(cleared.map(([name, value]) => `${name} <= ${value};`))}`,
      `  else if (${stage === 0 ? 'en' : `live[${stage}]`}) ${block(updates.map(({ state, next }) => `${state.text} <= ${next};`))}`,
    );
  }

  /** The same sample's value of `signal` at a later stage. */
  at(signal: Signal, stage: number): Signal {
    const nameAt = (each: number): string => `${signal.text}_d${each - signal.stage}`;
    let from = signal;
    for (let each = signal.stage + 1; each <= stage; each++) from = this.signals.get(nameAt(each)) ?? from;
    const clocks = stage - from.stage;
    if (clocks <= 1) return clocks === 1 ? this.register(nameAt(stage), whole(from)) : from;
    const line = this.state(`${nameAt(stage)}_line`, unsigned(clocks * from.width), stage);
    const kept = line.width - from.width;
    this.lines.push(`always @(posedge clk) ${line.text} <= {${bits(line, kept - 1)}, ${bits(from)}};`);
    return this.wire(nameAt(stage), { ...from, text: bits(line, line.width - 1, kept), stage });
  }

  /** The signals, all at the stage of the latest. */
  align(...signals: Signal[]): Signal[] {
    const stage = Math.max(...signals.map((signal) => signal.stage));
    return signals.map((signal) => this.at(signal, stage));
  }

  /** The first term is added. */
  sum(terms: Term[], { constant = 0n, least, shape }: SumOptions = {}): Expression {
    const operands = this.align(...terms.map(([, signal]) => signal));
    let [min, max] = [constant, constant];
    for (const [sign, signal] of terms) {
      min += sign > 0 ? signal.min : -signal.max;
      max += sign > 0 ? signal.max : -signal.min;
    }
    const result = shape ?? spanning([min, max], least);
    const parts = terms.map(([sign], k) => `${sign > 0 ? '+' : '-'} ${fit(operands[k], result.width)}`);
    if (constant !== 0n)
      parts.push(
        constant > 0n ? `+ ${literal(constant, result.width)}` : `- ${literal(-constant, result.width)}`,
      );
    return { ...result, text: parts.join(' ').slice(2), stage: operands[0].stage };
  }

  /** `left` plus or minus `right`. */
  add(left: Signal, sign: 1 | -1, right: Signal, shape?: Shape): Expression {
    const terms: Term[] = [
      [1, left],
      [sign, right],
    ];
    return this.sum(terms, { shape });
  }

  /** shift(sum of the terms, `places`) of the manual: a division by 2^places that rounds half up. */
  shift(name: string, terms: Term[], places: number): Expression {
    const half = 1n << BigInt(places - 1);
    return scale(this.wire(name, this.sum(terms, { constant: half, least: places + 1 })), -places);
  }

  /** One multiplier, with a register after it. */
  multiply(name: string, left: Signal, right: Signal | number): Signal {
    const operands: Expression[] =
      typeof right === 'number'
        ? [whole(left), constantOf(right, left.stage)]
        : this.align(left, right).map(whole);
    const [a, b] = operands;
    const signed = a.min < 0n || b.min < 0n;
    const text = operands
      .map(({ text, min }) => (signed && min >= 0n ? `$signed({1'b0, ${text}})` : text))
      .join(' * ');
    const corners = [a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max];
    const shape = spanning(corners, Math.max(a.width, b.width) + Number(signed));
    return this.register(name, { ...shape, text, stage: a.stage });
  }

  /** The bits that nothing reads, such as those that truncation drops. */
  unread(): string[] {
    return [...this.signals.values()].flatMap((signal) => {
      const mask = signal.read.toString(2).padStart(signal.width, '0');
      return Array.from(mask.matchAll(/0+/g), ({ 0: run, index }) =>
        bits(signal, signal.width - 1 - index, signal.width - index - run.length),
      );
    });
  }
}

function constantOf(value: number, stage: number): Expression {
  const shape = spanning([value]);
  return { ...shape, text: literal(value, shape.width), stage };
}
