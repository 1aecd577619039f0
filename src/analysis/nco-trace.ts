import { Datapath } from '../core/datapath.ts';
import { Nco } from '../core/nco.ts';
import type { NcoSettings } from '../core/settings.ts';
import type { Table } from '../core/table.ts';

/** One sample, with the values inside the datapath that led to it. */
export interface TracedSample {
  /** Accumulator plus PCW. */
  phase: number;
  address: number;
  /** How far the address lags the phase, in table steps. */
  error: number;
  sin: number;
}

export function tracedNco(settings: NcoSettings, table: Table): Nco {
  return new Nco(new Datapath(settings, table));
}

const scratch = new Float64Array(1);

/** Moves an NCO from `tracedNco` on by one sample. */
export function traceSample(nco: Nco): TracedSample {
  const { modulus, step, settings } = nco.datapath;
  const phase = (nco.acc + nco.pcw) % modulus;
  const fedBack =
    settings.correction === 'feedback'
      ? nco.e1
      : settings.correction === 'feedback2'
        ? 2 * nco.e1 - nco.e2
        : 0;
  nco.render(null, scratch.fill(0), 0, 1);
  const error = (nco.e1 - fedBack) / step;
  return { phase, address: (phase / step - error) & (2 ** settings.phaseBits - 1), error, sin: scratch[0] };
}
