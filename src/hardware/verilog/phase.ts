// Steps 1 to 4 and 8 of docs/arithmetic.md: from the control words to the table's address.
import { bits, literal, type Net, scale, slice, spanning, unsigned } from './expression.ts';
import type { Pipeline } from './pipeline.ts';

/** The dither's gain is a fraction with this many bits, and its generator's state has this many. */
const [GAIN_BITS, RANDOM_BITS] = [8, 32];
const UNITY_GAIN = 2 ** GAIN_BITS;

const XORSHIFT = [
  'function [31:0] xorshift32(input [31:0] state);',
  '  begin',
  '    xorshift32 = state ^ (state << 13);',
  '    xorshift32 = xorshift32 ^ (xorshift32 >> 17);',
  '    xorshift32 = xorshift32 ^ (xorshift32 << 5);',
  '  end',
  'endfunction',
];

interface PhasePorts {
  sync: Net;
  fcw: Net;
  pcw?: Net;
}

function accumulate(body: Pipeline, { sync, fcw, pcw }: PhasePorts): Net {
  const word = unsigned(fcw.width);
  body.comment('The accumulator. sync gives this sample the phase 0, and so the next one the phase fcw.');
  const acc = body.state('acc', word, 0);
  const next = `${bits(sync)} ? ${bits(fcw)} : ${bits(acc)} + fcw`;
  body.update(0, { state: acc, initial: 0, next });
  const text = pcw ? `sync ? ${bits(pcw)} : acc + pcw` : `sync ? ${literal(0, word.width)} : acc`;
  return body.wire('phase', { ...word, text, stage: 0 });
}

/** Undefined if there is none, or if it is too small ever to reach the accumulator's last bit. */
function makeDither(body: Pipeline): Net | undefined {
  const { settings, ditherGain, step } = body.datapath;
  const { dither, seed, accumulatorBits, phaseBits } = settings;
  if (dither === 'none' || ditherGain * step <= UNITY_GAIN) return undefined;
  const dropped = accumulatorBits - phaseBits;
  const draw = (name: string, random: Net): Net => {
    if (ditherGain === UNITY_GAIN) return body.wire(name, scale(random, dropped - RANDOM_BITS));
    const product = body.multiply(`${name}_product`, random, ditherGain);
    if (dropped <= RANDOM_BITS) return body.wire(name, scale(product, dropped - RANDOM_BITS - GAIN_BITS));
    return body.wire(
      name,
      scale(body.wire(`${name}_scaled`, scale(product, -GAIN_BITS)), dropped - RANDOM_BITS),
    );
  };

  body.comment(`The dither: ${dither}, with draws of up to ${ditherGain}/256 of a table step.`);
  body.lines.push(...XORSHIFT);
  const random = body.state('random', unsigned(RANDOM_BITS), 1);
  const stepped = `xorshift32(${bits(random)})`;
  body.update(0, {
    state: random,
    initial: seed,
    next: dither === 'uniform' ? stepped : `xorshift32(${stepped})`,
  });
  if (dither === 'uniform') return draw('dither', random);
  const first = body.register('random_first', { ...unsigned(RANDOM_BITS), text: stepped, stage: 0 });
  return body.register('dither', body.add(draw('first_draw', first), -1, draw('second_draw', random)));
}

/** The table's address and, for feedforward, the phase error e. There is none if no bit is dropped. */
export function buildPhase(body: Pipeline, ports: PhasePorts): { address: Net; error?: Net } {
  const { accumulatorBits, phaseBits } = body.datapath.settings;
  const dropped = accumulatorBits - phaseBits;
  const correction = dropped > 0 ? body.datapath.settings.correction : 'none';
  const word = unsigned(accumulatorBits);

  let phase = accumulate(body, ports);
  const dither = makeDither(body);
  if (dither) phase = body.register('dithered', body.add(phase, 1, dither, word));

  // The error is measured from the phase before dither.
  const errorOf = (truncated: Net): Net => {
    const fraction = slice(truncated, dropped - 1, 0);
    return body.wire('error', dither ? body.add(body.wire('fraction', fraction), -1, dither) : fraction);
  };
  const addressOf = (truncated: Net): Net =>
    body.register('address', slice(truncated, accumulatorBits - 1, dropped));

  if (correction !== 'feedback' && correction !== 'feedback2') {
    body.comment(`The address is the top ${phaseBits} bits of the phase.`);
    return { address: addressOf(phase), error: correction === 'none' ? undefined : errorOf(phase) };
  }

  body.comment('Error feedback: what truncation took from the last samples is added to this one.');
  const [held, sync] = body.align(body.at(phase, 1), ports.sync);
  const { stage } = held;
  const errorType = spanning([-(dither?.max ?? 0n), BigInt(body.datapath.step - 1) - (dither?.min ?? 0n)]);
  const names = correction === 'feedback' ? ['e1'] : ['e1', 'e2'];
  const states = names.map((name) => body.state(name, errorType, stage));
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
