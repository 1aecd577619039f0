// A tone that repeats after a few samples gathers all its error into a few harmonics, and how much depends on
// where it starts. One period's transform is its exact spectrum, so thousands of phases cost little.
import type { Datapath } from '../../core/datapath.ts';
import { Oscillator } from '../../kernel/oscillator.ts';

const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** Over the period's cube, this is the phases in its first scan: the shorter it is, the narrower its worst spots. */
const SCAN_BUDGET = 2 ** 23;
/** The floor of that, for long periods, whose SFDR depends less on the phase. */
const MIN_PHASES = 24;
/** The scan is cut into this many parts, and the worst phase of each is refined. More are surer, and slower. */
const SCAN_PARTS = 6;
/** About the samples that count in the meter's shortest record, once it is windowed. */
const SHORTEST_RECORD = 256;
/** A long period counts as repeating only if it holds for this many periods. */
const MIN_REPEATS = 8;
/** Widths in table steps: of the scans at the sine's peak and zero, and of the two that refine a bad phase. */
const SCAN_STEPS = { start: 4, coarse: 2, fine: 1 / 32 };

interface PhaseSfdr {
  pcw: number;
  sfdr: number;
}

/** An odd number near 0.618 of `size`, whose multiples spread evenly and never fall into step with a table. */
export function goldenStride(size: number): number {
  return 2 * Math.floor((GOLDEN * size) / 2) + 1;
}

/** How far each sample moves a tone from the nearest one that repeats after `period` samples. */
export function driftOf(modulus: number, fcw: number, period: number): number {
  return fcw - (Math.round((fcw / modulus) * period) * modulus) / period;
}

/** Whether the tone repeats after `period` samples, or drifts too slowly for a short record to tell. */
export function seemsToRepeat({ modulus, step }: Datapath, fcw: number, period: number): boolean {
  return Math.abs(driftOf(modulus, fcw, period)) * Math.max(SHORTEST_RECORD, MIN_REPEATS * period) < step;
}

/** The phases `first` + n·`stride`. */
interface Scan {
  first: number;
  stride: number;
  count: number;
}

/** One period of `cycles` cycles from each phase of a scan. Row j holds sample j of them all. */
function samplePeriods(datapath: Datapath, cycles: number, period: number, scan: Scan): Float64Array[] {
  const { first, stride, count } = scan;
  const { modulus, peak } = datapath;
  const radians = (2 * Math.PI) / modulus;
  const oscillator = new Oscillator(datapath);
  const rows = Array.from({ length: period }, (_, j) => {
    const exact = (((j * cycles) % period) * modulus) / period;
    const offset = Math.round(exact);
    const row = new Float64Array(count);
    oscillator.write({ fcw: stride, pcw: (first + offset) % modulus, reset: true });
    oscillator.render(null, row, 0, count);
    if (offset === exact) return row;
    // Rounding the offset to a word would leak the carrier into every bin, so that small sine is taken out.
    const size = 2 * peak * Math.sin((radians * (offset - exact)) / 2);
    const angle = radians * (first + (offset + exact) / 2);
    const [cos, sin] = [Math.cos(radians * stride), Math.sin(radians * stride)];
    for (let n = 0, re = size * Math.cos(angle), im = size * Math.sin(angle); n < count; n++) {
      row[n] -= re;
      const turned = re * cos - im * sin;
      im = im * cos + re * sin;
      re = turned;
    }
    return row;
  });
  oscillator.dispose();
  return rows;
}

function addScaled(re: Float64Array, im: Float64Array, row: Float64Array, cos: number, sin: number): void {
  for (let n = 0; n < row.length; n++) {
    re[n] += row[n] * cos;
    im[n] += row[n] * sin;
  }
}

/** The SFDR of each column, as a power ratio. The carrier is in bin `cycles`. */
function columnSfdrs(rows: Float64Array[], cycles: number): Float64Array {
  const period = rows.length;
  const angles = rows.map((_, j) => (2 * Math.PI * j) / period);
  const [cosines, sines] = [angles.map(Math.cos), angles.map(Math.sin)];
  const [re, im, carrier, spur] = Array.from({ length: 4 }, () => new Float64Array(rows[0].length));
  for (let bin = 1; 2 * bin <= period; bin++) {
    re.fill(0);
    im.fill(0);
    for (let j = 0; j < period; j++)
      addScaled(re, im, rows[j], cosines[(bin * j) % period], sines[(bin * j) % period]);
    // Each bin but that of clock/2 has a twin at the negative frequency.
    const twins = 2 * bin === period ? 1 : 2;
    const line = bin === cycles ? carrier : spur;
    for (let n = 0; n < re.length; n++) line[n] = Math.max(line[n], twins * (re[n] * re[n] + im[n] * im[n]));
  }
  for (let n = 0; n < re.length; n++) if (carrier[n] > 0) carrier[n] /= spur[n];
  return carrier;
}

/**
 * The worst phase found for a tone below clock/2 that `seemsToRepeat`. The search stops early below `target`.
 * It scans the whole circle, and then refines the worst phases.
 */
export function worstPhase(datapath: Datapath, fcw: number, period: number, target: number): PhaseSfdr {
  const { modulus, step } = datapath;
  const cycles = Math.round((fcw / modulus) * period);
  const phaseAt = ({ first, stride }: Omit<Scan, 'count'>, n: number): number =>
    Number((BigInt(first) + BigInt(n) * BigInt(stride)) % BigInt(modulus));
  const worstOf = (scan: Scan): PhaseSfdr => {
    const ratios = columnSfdrs(samplePeriods(datapath, cycles, period, scan), cycles);
    let at = 0;
    for (let n = 1; n < ratios.length; n++) if (ratios[n] < ratios[at]) at = n;
    return { pcw: phaseAt(scan, at), sfdr: 10 * Math.log10(ratios[at]) };
  };
  const count = Math.ceil(Math.max(MIN_PHASES, SCAN_BUDGET / period ** 3) / SCAN_PARTS);
  const around = (pcw: number, width: number): Scan => {
    const stride = Math.ceil(width / count) % modulus;
    return { first: (((pcw - stride * (count >> 1)) % modulus) + modulus) % modulus, stride, count };
  };
  // The address sets the table's rounding and the dropped bits set the rest, so each moves with the other held.
  const moves = [
    (pcw: number): Scan => ({ first: pcw, stride: goldenStride(modulus / step) * step, count }),
    (pcw: number): Scan => around(pcw, SCAN_STEPS.coarse * step),
    (pcw: number): Scan => around(pcw, SCAN_STEPS.fine * step),
  ];

  const stride = goldenStride(modulus);
  const starts = [
    // At the peak, feedforward's clamp adds an error of its own, and at a zero the slope is steepest.
    around(modulus / 4, SCAN_STEPS.start * step),
    around(0, SCAN_STEPS.start * step),
    ...Array.from({ length: SCAN_PARTS }, (_, k) => ({
      first: phaseAt({ first: 0, stride }, k * count),
      stride,
      count,
    })),
  ];
  let worst: PhaseSfdr = { pcw: 0, sfdr: Number.POSITIVE_INFINITY };
  for (const start of starts) {
    let found = worstOf(start);
    if (found.sfdr >= target) for (const move of moves) found = worstOf(move(found.pcw));
    if (found.sfdr < worst.sfdr) worst = found;
    if (worst.sfdr < target) break;
  }
  return worst;
}
