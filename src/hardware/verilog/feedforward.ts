// Step 6 of docs/arithmetic.md: the table's entries, moved on by the phase error.
import type { Datapath } from '../../core/datapath.ts';
import { TWO_PI_Q16 } from '../../core/nco.ts';
import { buildLookup, type Channel } from './lookup.ts';
import type { Pipeline, Term } from './pipeline.ts';
import { bits, type Expression, type Signal, scale, spanning, unsigned } from './signal.ts';

interface Reading {
  channels: Channel[];
  address: Signal;
  /** The phase error in 65536ths of a table step. */
  x: Signal;
}

/** `entry` ± shift(`terms`, `places`), held within full scale. */
function correct(
  body: Pipeline,
  channel: Channel,
  [entry, sign]: [Signal, 1 | -1],
  terms: Term[],
  places: number,
): Expression {
  const change = body.register(`${channel}_change`, body.shift(`${channel}_terms`, terms, places));
  const sum = body.register(`${channel}_moved`, body.add(entry, sign, change));
  const { width, max: peak } = entry;
  const limits = [
    sum.max > peak ? `${bits(sum)} > ${sum.width}'sd${peak} ? ${width}'sd${peak} : ` : '',
    sum.min < -peak ? `${bits(sum)} < -${sum.width}'sd${peak} ? -${width}'sd${peak} : ` : '',
  ];
  return { ...spanning([-peak, peak]), text: limits.join('') + bits(sum, width - 1), stage: sum.stage };
}

function rotateSine(body: Pipeline, datapath: Datapath, { channels, address, x }: Reading): Expression[] {
  const { phaseBits, correction } = datapath.settings;
  const [cos, sin] = buildLookup(body, datapath, ['cos', 'sin'])(address, '').map((entry, k) =>
    body.register(k === 0 ? 'cos_table' : 'sin_table', entry),
  );
  const second = correction === 'feedforward2';
  body.explain(
    `Feedforward: cos + j sin times 1 + j delta${second ? ' - h, with h = delta^2 / 2' : ''}, where delta is the phase error`,
    `in radians. It has ${phaseBits + 16} bits after the point, and ${TWO_PI_Q16} is 2 pi x 2^16.`,
  );
  const radians = body.multiply('radians', x, TWO_PI_Q16);
  const delta = body.register('delta', body.shift('radians_rounded', [[1, radians]], 16));
  const h =
    second &&
    body.register(
      'h',
      body.shift('square_rounded', [[1, body.multiply('square', delta, delta)]], phaseBits + 17),
    );
  // The narrow factors wait, so that no wide product has to.
  const [slope] = h ? body.align(delta, h) : [delta];
  return channels.map((channel) => {
    const [own, other, sign] = channel === 'sin' ? ([sin, cos, 1] as const) : ([cos, sin, -1] as const);
    const terms: Term[] = [[1, body.multiply(`${channel}_slope`, other, slope)]];
    if (h) terms.push([sign === 1 ? -1 : 1, body.multiply(`${channel}_curve`, own, h)]);
    return correct(body, channel, [own, sign], terms, phaseBits + 16);
  });
}

function interpolate(body: Pipeline, datapath: Datapath, { channels, address, x }: Reading): Expression[] {
  const second = datapath.settings.correction === 'feedforward2';
  const lookup = buildLookup(body, datapath, channels);
  const read = (suffix: string, at: Signal): Signal[] =>
    lookup(at, suffix).map((entry, k) => body.register(`${channels[k]}${suffix}_table`, entry));
  const neighbour = (suffix: string, constant: bigint): Signal[] => {
    const shape = unsigned(address.width);
    return read(suffix, body.wire(`address${suffix}`, body.sum([[1, address]], { constant, shape })));
  };
  const [here, next] = [read('', address), neighbour('_next', 1n)];
  const previous = second ? neighbour('_previous', -1n) : [];

  body.explain(
    `Feedforward: the ${second ? 'parabola through three' : 'line through two'} entries, x / 65536 of a step further on.`,
  );
  let h: Signal | undefined;
  if (second) {
    const behind = body.register('x_behind', body.sum([[1, x]], { constant: -65_536n }));
    h = body.register('h', body.shift('square_rounded', [[1, body.multiply('square', x, behind)]], 17));
  }
  return channels.map((channel, k) => {
    const rise = body.register(`${channel}_rise`, body.add(next[k], -1, here[k]));
    const terms: Term[] = [[1, body.multiply(`${channel}_slope`, rise, x)]];
    if (h) {
      const lastRise = body.register(`${channel}_last_rise`, body.add(here[k], -1, previous[k]));
      const bend = body.register(`${channel}_bend`, body.add(rise, -1, lastRise));
      terms.push([1, body.multiply(`${channel}_curve`, bend, h)]);
    }
    return correct(body, channel, [here[k], 1], terms, 16);
  });
}

/** Each channel's value, read from the table and corrected. */
export function buildFeedforward(
  body: Pipeline,
  datapath: Datapath,
  channels: Channel[],
  address: Signal,
  error: Signal,
): Expression[] {
  const { accumulatorBits, phaseBits } = datapath.settings;
  const x = body.register('x', scale(error, 16 - (accumulatorBits - phaseBits)));
  return (datapath.table.isSine ? rotateSine : interpolate)(body, datapath, { channels, address, x });
}
