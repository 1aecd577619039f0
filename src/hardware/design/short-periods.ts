// A tone that repeats after a few samples gathers all its error into a few harmonics, and how much depends on
// where it starts. One period's transform is its exact spectrum, so thousands of phases cost little.
import type { Datapath } from '../../core/datapath.ts';
import { Oscillator } from '../../kernel/oscillator.ts';

const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** Multiplications spent on the first scan of each period. */
const BUDGET = 2 ** 20;
const FEWEST_PHASES = 24;
const CLIMBS = 6;
/** About the samples that count in the meter's shortest record, once it is windowed. */
const SHORTEST_LOOK = 256;

interface RatedPhase {
  pcw: number;
  sfdr: number;
}

/** An odd number near 0.618 of `size`, whose multiples spread evenly and never fall into step with a table. */
export function patternless(size: number): number {
  return 2 * Math.floor((GOLDEN * size) / 2) + 1;
}

/** How far each sample moves a tone from the nearest one that repeats after `period` samples. */
export function driftOf(modulus: number, fcw: number, period: number): number {
  return fcw - (Math.round((fcw / modulus) * period) * modulus) / period;
}

/** Whether the tone repeats after `period` samples, or drifts too slowly for a short record to tell. */
export function seemsToRepeat({ modulus, step }: Datapath, fcw: number, period: number): boolean {
  return Math.abs(driftOf(modulus, fcw, period)) * Math.max(SHORTEST_LOOK, 8 * period) < step;
}

/** The phases `first` + n·`stride`. */
interface Scan {
  first: number;
  stride: number;
  count: number;
}

/** The SFDR, as a power ratio, of one period from each phase of a scan. */
function rate(datapath: Datapath, fcw: number, period: number, { first, stride, count }: Scan): Float64Array {
  const { modulus, peak } = datapath;
  const radians = (2 * Math.PI) / modulus;
  const cycles = Math.round((fcw / modulus) * period);
  const [sines, cosines] = [new Float64Array(count), new Float64Array(count)];
  for (let n = 0, phase = first; n < count; n++, phase = (phase + stride) % modulus) {
    sines[n] = peak * Math.sin(radians * phase);
    cosines[n] = peak * Math.cos(radians * phase);
  }

  // Row j is sample j from every phase, which is one run of the oscillator.
  const oscillator = new Oscillator(datapath);
  const rows: Float64Array[] = [];
  for (let j = 0; j < period; j++) {
    const turns = ((j * cycles) % period) / period;
    const offset = Math.round(turns * modulus);
    const row = new Float64Array(count);
    oscillator.write({ fcw: stride, pcw: (first + offset) % modulus, reset: true });
    oscillator.render(null, row, 0, count);
    // Rounding the offset to a word would leak the carrier into every bin, so that is taken out.
    const [real, exact] = [radians * offset, 2 * Math.PI * turns];
    const [alongSine, alongCosine] = [Math.cos(real) - Math.cos(exact), Math.sin(real) - Math.sin(exact)];
    for (let n = 0; n < count; n++) row[n] -= sines[n] * alongSine + cosines[n] * alongCosine;
    rows.push(row);
  }
  oscillator.dispose();

  const turn = Array.from({ length: period }, (_, j) => (2 * Math.PI * j) / period);
  const [turnCos, turnSin] = [turn.map(Math.cos), turn.map(Math.sin)];
  const [re, im, carrier, spur] = Array.from({ length: 4 }, () => new Float64Array(count));
  for (let bin = 1; 2 * bin <= period; bin++) {
    re.fill(0);
    im.fill(0);
    for (let j = 0; j < period; j++) {
      const [row, cos, sin] = [rows[j], turnCos[(bin * j) % period], turnSin[(bin * j) % period]];
      for (let n = 0; n < count; n++) {
        re[n] += row[n] * cos;
        im[n] += row[n] * sin;
      }
    }
    // Each bin but that of clock/2 has a twin at the negative frequency.
    const twins = 2 * bin === period ? 1 : 2;
    const line = bin === cycles ? carrier : spur;
    for (let n = 0; n < count; n++) line[n] = Math.max(line[n], twins * (re[n] ** 2 + im[n] ** 2));
  }
  return carrier.map((power, n) => power && power / spur[n]);
}

/**
 * The worst phase found for a tone below clock/2 that `seemsToRepeat`. The search stops early below `target`.
 * It scans the whole circle, and then climbs from the worst phases.
 */
export function worstPhase(datapath: Datapath, fcw: number, period: number, target: number): RatedPhase {
  const { modulus, step } = datapath;
  const worstOf = (scan: Scan): RatedPhase => {
    const ratios = rate(datapath, fcw, period, scan);
    let at = 0;
    for (let n = 1; n < ratios.length; n++) if (ratios[n] < ratios[at]) at = n;
    const pcw = Number((BigInt(scan.first) + BigInt(at) * BigInt(scan.stride)) % BigInt(modulus));
    return { pcw, sfdr: 10 * Math.log10(ratios[at]) };
  };
  const count = Math.ceil(Math.max(FEWEST_PHASES, BUDGET / period ** 2) / CLIMBS);
  const around = (pcw: number, width: number): Scan => {
    const stride = Math.ceil(width / count);
    return { first: (((pcw - stride * (count >> 1)) % modulus) + modulus) % modulus, stride, count };
  };
  // The address sets the table's rounding and the dropped bits set the rest, so each moves with the other held.
  const moves = [
    (pcw: number): Scan => ({ first: pcw, stride: patternless(modulus / step) * step, count }),
    (pcw: number): Scan => around(pcw, 2 * step),
    (pcw: number): Scan => around(pcw, step / 32),
  ];

  const stride = patternless(modulus);
  let worst: RatedPhase = { pcw: 0, sfdr: Number.POSITIVE_INFINITY };
  for (let climb = 0; climb < CLIMBS && worst.sfdr >= target; climb++) {
    const first = Number((BigInt(climb * count) * BigInt(stride)) % BigInt(modulus));
    let found = worstOf({ first, stride, count });
    if (found.sfdr >= target) for (const move of moves) found = worstOf(move(found.pcw));
    if (found.sfdr < worst.sfdr) worst = found;
  }
  return worst;
}
