import { clamp } from '../base/statistics.ts';
import { distance, type Line, type Lines } from './lines.ts';
import { aliased } from './power-average.ts';

/** A line above −20 dBc that is no harmonic is another tone rather than a spur. */
export const SECOND_TONE = 0.01;
/** Few orders are tried through aliasing, since with many some would land on any line. */
const [HIGHEST_ALIASED, HIGHEST_HARMONIC] = [17, 64];
const HIGHEST_PRODUCT = 7;
/** A line stands alone 12 dB above the next, and a product lies at least 6 dB below the weaker tone. */
const [ALONE, ABOVE_PRODUCT] = [16, 4];

export interface Product extends Line {
  product: string;
  order: number;
}

function orderOf(line: Line, { carrier, resolution }: Lines, iq: boolean): number | undefined {
  for (let order = 1; order <= HIGHEST_HARMONIC; order++) {
    if (order > HIGHEST_ALIASED && order * Math.abs(carrier.cycles) > 0.5) break;
    const lands = (multiple: number): boolean =>
      distance(aliased(multiple * carrier.cycles, iq), line.cycles) < resolution;
    if (lands(order) || lands(-order)) return order;
  }
  return undefined;
}

/** The share of the carrier's power past which a harmonic that stands alone is taken for a second tone. */
function mostOfHarmonic(order: number, { cycles }: Line): number {
  if (order > HIGHEST_ALIASED) return 0;
  // Twice a saw's second or third harmonic, which leaves room for an organ stop higher up.
  const ofWaveform = 2 / clamp(order, 2, 3) ** 2;
  if (order * Math.abs(cycles) <= 0.5) return ofWaveform;
  // Past clock/2 only truncation leaves one alone: at an odd order, and below 2/order of the carrier.
  return order % 2 === 0 ? 0 : Math.min(ofWaveform, (2 / order) ** 2);
}

function nameOf(m: number, n: number): string {
  const terms = [[m, 'f1'] as const, [n, 'f2'] as const]
    .filter(([count]) => count !== 0)
    .sort((a, b) => Math.sign(b[0]) - Math.sign(a[0]));
  return terms
    .map(([count, name]) => `${count < 0 ? '-' : '+'}${Math.abs(count) > 1 ? Math.abs(count) : ''}${name}`)
    .join('')
    .replace(/^\+/, '');
}

/** The spur as m·f1 + n·f2 of the lowest order that lands on it, if any does. */
function productOf(spur: Line, [f1, f2]: Line[], resolution: number, iq: boolean): Product | undefined {
  for (let order = 2; order <= HIGHEST_PRODUCT; order++) {
    for (let m = -order; m <= order; m++) {
      for (const n of [order - Math.abs(m), Math.abs(m) - order]) {
        const cycles = m * f1.cycles + n * f2.cycles;
        if ((iq || cycles > 0) && distance(aliased(cycles, iq), spur.cycles) < resolution)
          return { ...spur, product: nameOf(m, n), order };
      }
    }
  }
  return undefined;
}

export function productsOf(lines: Lines, pair: Line[], iq: boolean): Product[] {
  return lines.spurs.flatMap((spur) =>
    pair.includes(spur) ? [] : (productOf(spur, pair, lines.resolution, iq) ?? []),
  );
}

/** The carrier alone, two tones in order of frequency, or more if it is a chord. */
export function tonesOf(lines: Lines, iq: boolean): Line[] {
  const { carrier, spurs, resolution } = lines;
  const strong = spurs.filter(({ power }) => power > SECOND_TONE * carrier.power);
  const [second, ...others] = strong;
  if (!second) return [carrier];
  const order = orderOf(second, lines, iq);
  const alone = (spurs[1]?.power ?? 0) < second.power / ALONE;
  const outsized =
    order !== undefined && alone && second.power > mostOfHarmonic(order, carrier) * carrier.power;
  if (!outsized && strong.every((line) => orderOf(line, lines, iq) !== undefined)) return [carrier];
  const pair = [carrier, second].sort((a, b) => a.cycles - b.cycles);
  const isProduct = (line: Line): boolean =>
    line.power < second.power / ABOVE_PRODUCT && productOf(line, pair, resolution, iq) !== undefined;
  return others.every(isProduct) ? pair : [carrier, ...strong];
}
