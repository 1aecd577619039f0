// Steps 1 to 4 and 8 of docs/arithmetic.md: from the control words to the table's address.
import type { Datapath } from '../../core/datapath.ts';
import type { Pipeline } from './pipeline.ts';
import { bits, literal, type Signal, scale, slice, spanning, unsigned } from './signal.ts';

const XORSHIFT = [
  'function [31:0] xorshift32(input [31:0] state);',
  '  begin',
  '    xorshift32 = state ^ (state << 13);',
  '    xorshift32 = xorshift32 ^ (xorshift32 >> 17);',
  '    xorshift32 = xorshift32 ^ (xorshift32 << 5);',
  '  end',
  'endfunction',
];

export interface PhasePorts {
  sync: Signal;
  fcw: Signal;
  pcw?: Signal;
}

function accumulate(body: Pipeline, { sync, fcw, pcw }: PhasePorts): Signal {
  const word = unsigned(fcw.width);
  body.explain('The accumulator. sync gives this sample the phase 0, and so the next one the phase fcw.');
  const acc = body.state('acc', word, 0);
  const next = `${bits(sync)} ? ${bits(fcw)} : ${bits(acc)} + fcw`;
  body.update(0, { state: acc, initial: 0, next });
  const text = pcw ? `sync ? ${bits(pcw)} : acc + pcw` : `sync ? ${literal(0, word.width)} : acc`;
  return body.wire('phase', { ...word, text, stage: 0 });
}

/** Undefined if there is none, or if it is too small ever to reach the accumulator's last bit. */
function makeDither(body: Pipeline, { settings, ditherGain, step }: Datapath): Signal | undefined {
  const { dither, seed, accumulatorBits, phaseBits } = settings;
  if (dither === 'none' || ditherGain * step <= 256) return undefined;
  const dropped = accumulatorBits - phaseBits;
  const draw = (name: string, random: Signal): Signal => {
    if (ditherGain === 256) return body.wire(name, scale(random, dropped - 32));
    const product = body.multiply(`${name}_product`, random, ditherGain);
    if (dropped <= 32) return body.wire(name, scale(product, dropped - 40));
    return body.wire(name, scale(body.wire(`${name}_scaled`, scale(product, -8)), dropped - 32));
  };

  body.explain(`The dither: ${dither}, with draws of up to ${ditherGain}/256 of a table step.`);
  body.lines.push(...XORSHIFT);
  const random = body.state('random', unsigned(32), 1);
  const stepped = `xorshift32(${bits(random)})`;
  body.update(0, {
    state: random,
    initial: seed,
    next: dither === 'uniform' ? stepped : `xorshift32(${stepped})`,
  });
  if (dither === 'uniform') return draw('dither', random);
  const first = body.register('random_first', { ...unsigned(32), text: stepped, stage: 0 });
  return body.register('dither', body.add(draw('first_draw', first), -1, draw('second_draw', random)));
}

/** The table's address and, for feedforward, the phase error e. There is none if no bit is dropped. */
export function buildPhase(
  body: Pipeline,
  datapath: Datapath,
  ports: PhasePorts,
): { address: Signal; error?: Signal } {
  const { accumulatorBits, phaseBits } = datapath.settings;
  const dropped = accumulatorBits - phaseBits;
  const correction = dropped > 0 ? datapath.settings.correction : 'none';
  const word = unsigned(accumulatorBits);

  let phase = accumulate(body, ports);
  const dither = makeDither(body, datapath);
  if (dither) phase = body.register('dithered', body.add(phase, 1, dither, word));

  // The error is measured from the phase before dither.
  const errorOf = (truncated: Signal): Signal => {
    const fraction = slice(truncated, dropped - 1, 0);
    return body.wire('error', dither ? body.add(body.wire('fraction', fraction), -1, dither) : fraction);
  };
  const addressOf = (truncated: Signal): Signal =>
    body.register('address', slice(truncated, accumulatorBits - 1, dropped));

  if (correction !== 'feedback' && correction !== 'feedback2') {
    body.explain(`The address is the top ${phaseBits} bits of the phase.`);
    return { address: addressOf(phase), error: correction === 'none' ? undefined : errorOf(phase) };
  }

  body.explain('Error feedback: what truncation took from the last samples is added to this one.');
  const [held, sync] = body.align(body.at(phase, 1), ports.sync);
  const { stage } = held;
  const errorShape = spanning([-(dither?.max ?? 0n), BigInt(datapath.step - 1) - (dither?.min ?? 0n)]);
  const names = correction === 'feedback' ? ['e1'] : ['e1', 'e2'];
  const states = names.map((name) => body.state(name, errorShape, stage));
  const [last, before] = states.map((state) =>
    body.wire(`${state.text}_kept`, {
      ...state,
      text: `${bits(sync)} ? ${literal(0, state.width)} : ${bits(state)}`,
    }),
  );
  const predicted = before
    ? body.wire('predicted', body.add(body.wire('e1_twice', scale(last, 1)), -1, before))
    : last;
  const shaped = body.wire('shaped', body.add(held, 1, predicted, word));
  const nexts = [errorOf(shaped), last];
  body.update(stage, ...states.map((state, k) => ({ state, initial: 0, next: bits(nexts[k]) })));
  return { address: addressOf(shaped) };
}
