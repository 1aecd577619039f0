// One column may hold both I and Q. Read as one real signal, it would give figures that mean nothing.

import { reusedArrays } from '../../../base/signal.ts';
import { quantile } from '../../../base/statistics.ts';
import type { Capture } from '../capture.ts';
import { roughness, signedCode } from './codes.ts';

/** Any few values that repeat would pass for a sine. */
const FEWEST_VALUES = 32;
/** A sine's roughness is at least this many times less than its swing. */
const SMOOTHNESS = 100;
/** I and Q trace a circle: all but the smallest few radii reach this share of the largest. */
const CIRCLE = { few: 1 / 16, share: 0.8 };
/** A narrower half is too coarse to be a sample of its own. */
const NARROWEST_HALF = 8;

function isSine(samples: Float64Array): boolean {
  const { rough, swing } = roughness(samples);
  return rough < swing / SMOOTHNESS && new Set(samples).size >= FEWEST_VALUES;
}

export function evenAndOdd(excerpt: ArrayLike<number>): Float64Array[] {
  return [0, 1].map((side) =>
    Float64Array.from({ length: excerpt.length >> 1 }, (_, n) => excerpt[2 * n + side]),
  );
}

/** The capture as I/Q, if its even and odd rows are two sines in quadrature. */
export function alternatingPair(capture: Capture, excerpt: Float64Array): Capture | undefined {
  const [i, q] = evenAndOdd(excerpt);
  if (isSine(excerpt) || !isSine(i) || !isSine(q)) return undefined;
  const { info, warnings } = capture;
  const radii = i.map((_, n) => Math.hypot(i[n] - (info.midscale ?? 0), q[n] - (info.midscale ?? 0)));
  if (quantile(radii, CIRCLE.few) < CIRCLE.share * Math.max(...radii)) return undefined;
  const arrays = reusedArrays();
  const warning = 'The rows were read as I and Q in turn. To read them as one real signal, give --column.';
  return {
    ...capture,
    channels: 2,
    length: Math.floor(capture.length / 2),
    warnings: [...warnings, warning],
    info: { ...info, iq: true, names: ['I', 'Q'].map((side) => `${side} of ${info.names[0]}`) },
    read: (start, count, wanted) => {
      const [rows] = capture.read(2 * start, 2 * count, 1);
      return arrays(wanted, count).map((samples, side) => {
        for (let n = 0; n < count; n++) samples[n] = rows[2 * n + side];
        return samples;
      });
    },
  };
}

/** The bit ranges to read, if the lower half of each word is a sine of its own, as on the bus of a quadrature DDS. */
export function upperHalf(
  { info }: Capture,
  excerpt: Float64Array,
): { column: string; pair: string; warning: string } | undefined {
  const half = Math.ceil((info.bits ?? 0) / 2);
  const modulus = 2 ** half;
  const lower = excerpt.map((word) => word - modulus * Math.floor(word / modulus));
  const upper = excerpt.map((word) => Math.floor(word / modulus));
  const codings = [lower, lower.map((code) => signedCode(code, modulus))];
  if (half < NARROWEST_HALF || !isSine(upper) || !codings.some(isSine)) return undefined;
  const bus = info.names[0].replace(/\[.*\]$/, '');
  const column = `${bus}[${2 * half - 1}:${half}]`;
  const pair = `${bus}[${half - 1}:0],${column}`;
  const warning = `Each word of ${info.names[0]} holds two samples, and was split. For I/Q, name I first, as in --column "${pair}".`;
  return { column, pair, warning };
}
