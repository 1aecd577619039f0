// Step 6 of docs/arithmetic.md: the table's entries, moved on by the phase error.
import { TWO_PI_Q16 } from '../../core/nco.ts';
import { bits, type Expression, type Net, scale, spanning, unsigned } from './expression.ts';
import { buildLookup, type Component } from './lookup.ts';
import type { Pipeline, Term } from './pipeline.ts';

/** The bits after the point in x and in 2π. A square has twice as many, and one more shift halves it. */
const FRACTION_BITS = 16;

/** `entry` ± shift(`terms`, `places`), held within full scale. */
function correct(
  body: Pipeline,
  component: Component,
  [entry, sign]: [Net, 1 | -1],
  terms: Term[],
  places: number,
): Expression {
  const change = body.register(`${component}_change`, body.shift(`${component}_terms`, terms, places));
  const sum = body.register(`${component}_moved`, body.add(entry, sign, change));
  const { width, max: peak } = entry;
  const limits = [
    sum.max > peak ? `${bits(sum)} > ${sum.width}'sd${peak} ? ${width}'sd${peak} : ` : '',
    sum.min < -peak ? `${bits(sum)} < -${sum.width}'sd${peak} ? -${width}'sd${peak} : ` : '',
  ];
  return { ...spanning([-peak, peak]), text: limits.join('') + bits(sum, width - 1), stage: sum.stage };
}

function rotateSine(body: Pipeline, components: Component[], address: Net, x: Net): Expression[] {
  const { phaseBits, correction } = body.datapath.settings;
  const [cos, sin] = buildLookup(body, ['cos', 'sin'])(address, '').map((entry, k) =>
    body.register(k === 0 ? 'cos_table' : 'sin_table', entry),
  );
  const second = correction === 'feedforward2';
  body.comment(
    `Feedforward: cos + j sin times 1 + j delta${second ? ' - h, with h = delta^2 / 2' : ''}, where delta is the phase error`,
    `in radians. It has ${phaseBits + FRACTION_BITS} bits after the point, and ${TWO_PI_Q16} is 2 pi x 2^16.`,
  );
  const places = phaseBits + FRACTION_BITS;
  const delta = body.register('delta', body.roundedProduct('radians', x, TWO_PI_Q16, FRACTION_BITS));
  const h = second && body.register('h', body.roundedProduct('square', delta, delta, places + 1));
  // The narrow factors wait, so that no wide product has to.
  const [slope] = h ? body.align(delta, h) : [delta];
  return components.map((component) => {
    const [own, other, sign] = component === 'sin' ? ([sin, cos, 1] as const) : ([cos, sin, -1] as const);
    const terms: Term[] = [[1, body.multiply(`${component}_slope`, other, slope)]];
    if (h) terms.push([sign === 1 ? -1 : 1, body.multiply(`${component}_curve`, own, h)]);
    return correct(body, component, [own, sign], terms, places);
  });
}

function interpolate(body: Pipeline, components: Component[], address: Net, x: Net): Expression[] {
  const second = body.datapath.settings.correction === 'feedforward2';
  const lookup = buildLookup(body, components);
  const read = (suffix: string, at: Net): Net[] =>
    lookup(at, suffix).map((entry, k) => body.register(`${components[k]}${suffix}_table`, entry));
  const neighbour = (suffix: string, step: number): Net[] =>
    read(suffix, body.wire(`address${suffix}`, body.offset(address, step, unsigned(address.width))));
  const [here, next] = [read('', address), neighbour('_next', 1)];
  const previous = second ? neighbour('_previous', -1) : [];

  body.comment(
    `Feedforward: the ${second ? 'parabola through three' : 'line through two'} entries, x / 65536 of a step further on.`,
  );
  const behind = second && body.register('x_behind', body.offset(x, -(2 ** FRACTION_BITS)));
  const h = behind && body.register('h', body.roundedProduct('square', x, behind, FRACTION_BITS + 1));
  return components.map((component, k) => {
    const rise = body.register(`${component}_rise`, body.add(next[k], -1, here[k]));
    const terms: Term[] = [[1, body.multiply(`${component}_slope`, rise, x)]];
    if (h) {
      const lastRise = body.register(`${component}_last_rise`, body.add(here[k], -1, previous[k]));
      const bend = body.register(`${component}_bend`, body.add(rise, -1, lastRise));
      terms.push([1, body.multiply(`${component}_curve`, bend, h)]);
    }
    return correct(body, component, [here[k], 1], terms, FRACTION_BITS);
  });
}

/** Each component's value, read from the table and corrected. */
export function buildFeedforward(
  body: Pipeline,
  components: Component[],
  address: Net,
  error: Net,
): Expression[] {
  const { accumulatorBits, phaseBits } = body.datapath.settings;
  // The phase error in 65536ths of a table step.
  const x = body.register('x', scale(error, FRACTION_BITS - (accumulatorBits - phaseBits)));
  return (body.datapath.table.isSine ? rotateSine : interpolate)(body, components, address, x);
}
