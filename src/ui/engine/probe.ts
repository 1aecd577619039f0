import { tracedNco } from '../../analysis/nco-trace.ts';
import type { NcoRegisters } from '../../audio/protocol.ts';
import type { Nco } from '../../core/nco.ts';
import { everyFrame } from '../plots/frames.ts';
import { session } from '../state/session.ts';
import { ncoSettings, settings, tableFor, toneFcw } from '../state/settings.ts';
import { carrier, soundingFcw } from './carrier.ts';

const PROBE_INTERVAL_MS = 150;

/** An NCO with the page's settings, at phase zero and at the frequency that is sounding. */
export function freshNco(): Nco {
  const nco = tracedNco(ncoSettings(), tableFor(ncoSettings()));
  nco.write({ fcw: soundingFcw() ?? toneFcw() });
  return nco;
}

/**
 * While `element` is shown, hands `listener` a copy of the carrier's NCO, taken from the worklet: stepping it
 * gives the very samples that are played next. With the carrier off, the copy starts at phase zero.
 */
export function probeCarrier(element: HTMLElement, listener: (nco: Nco) => void): void {
  let due = 0;
  everyFrame(element, async () => {
    if (performance.now() < due) return;
    due = performance.now() + PROBE_INTERVAL_MS;
    const asked = settings.state;
    const nco = freshNco();
    if (session.state.carrier === 'tone') {
      // A crashed node is being replaced, and the next probe will reach the new one.
      Object.assign(nco, await carrier.node.link.send<NcoRegisters>({ type: 'inspect' }).catch(() => ({})));
    }
    if (asked === settings.state) listener(nco);
  });
}
