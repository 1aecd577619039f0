import { ACW_FRACTION_BITS } from '../core/loops/loop.ts';
import type { Nco } from '../core/nco.ts';
import { MAX_TRACED_SAMPLES, type WordListener, type WordTrace } from '../core/word-trace.ts';

let trace: WordTrace | undefined;

/** Tells `listener` the words that `nco` is about to use. */
export function tell(listener: WordListener, nco: Nco, from: number, to: number, latest: boolean): void {
  if (!trace) {
    const [acc, fcw, pcw, acw] = [0, 1, 2, 3].map(() => new Float64Array(MAX_TRACED_SAMPLES));
    trace = { acc, fcw, pcw, acw, e1: 0, e2: 0, random: 1 };
  }
  for (let n = from, acc = nco.acc; n < to; n++, acc = (acc + nco.fcw) % nco.datapath.modulus) {
    trace.acc[n] = acc;
    trace.fcw[n] = nco.fcw;
    trace.pcw[n] = nco.pcw;
    trace.acw[n] = (nco.fineAcw + (n - from) * nco.acwSlope) >> ACW_FRACTION_BITS;
  }
  trace.e1 = nco.e1;
  trace.e2 = nco.e2;
  trace.random = nco.random;
  listener.hear(trace, from, to, latest);
}
