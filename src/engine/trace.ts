import { PlainNco } from '../core/nco.ts';
import type { Engine } from './engine.ts';

/** One sample, with the values inside the datapath that led to it. */
export interface TracedSample {
  /** Accumulator plus PCW. */
  phase: number;
  address: number;
  /** How far the address lags the phase, in table steps. */
  error: number;
  sin: number;
}

/** Moves an NCO on by one sample. */
export function traceSample(nco: PlainNco): TracedSample {
  const { modulus, step, settings } = nco.datapath;
  const { correction, phaseBits } = settings;
  const phase = (nco.acc + nco.pcw) % modulus;
  const fedBack = correction === 'feedback' ? nco.e1 : correction === 'feedback2' ? 2 * nco.e1 - nco.e2 : 0;
  const sin = new Float64Array(1);
  nco.render(null, sin, 0, 1);
  const error = (nco.e1 - fedBack) / step;
  return { phase, address: (phase / step - error) & (2 ** phaseBits - 1), error, sin: sin[0] };
}

/**
 * Runs the words that came back from the stage through a plain NCO, to see inside at least `count` of the latest
 * samples. `nco` is left ready for the sample after them. Undefined before any are played, and for the AD9837.
 */
export function traceLatest(
  { monitor, settings }: Engine,
  count: number,
): { samples: TracedSample[]; nco: PlainNco } | undefined {
  const { nco: datapath, lead } = monitor.sounding.state;
  const registers = monitor.registersBefore(count);
  if (!registers || lead === 'chip') return undefined;
  const nco = new PlainNco(settings.tables.datapathOf(datapath));
  const { modulus } = nco.datapath;
  const { acc, fcw, pcw, acw } = monitor.latestWords(monitor.played.end - registers.at);
  Object.assign(nco, { e1: registers.e1, e2: registers.e2, random: registers.random });
  const samples = Array.from(acc, (turns, n) => {
    nco.acc = turns * modulus;
    nco.write({ fcw: fcw[n] * modulus, pcw: pcw[n] * modulus, acw: acw[n] });
    return traceSample(nco);
  });
  return { samples, nco };
}
