// What a receiver in a worker reports to the page.
import { type Modem, retuned } from '../../modulation/modem.ts';
import type { Ending, Listener, SymbolReading } from '../../receiver/listener.ts';
import { describeTuning } from '../../receiver/report.ts';

/** The symbols that are kept for the plots. */
export const KEPT_READINGS = 2000;

export type ReceiverEvent =
  /** A signal begins: what was found in words, and the modem that would have sent it. */
  | { found: string; tuned: Modem }
  | { bytes: number[] }
  | { ending: Ending; doubtful: boolean }
  | SymbolReading
  /** Nothing decodes, and what is heard instead. */
  | { missed: string };

export function eventListener(
  modem: Modem,
  channels: number,
  emit: (event: ReceiverEvent) => void,
): Listener {
  return {
    onLock(_at, found) {
      const { carrier, shift = modem.shift, baud } = found;
      const tuned = { ...retuned(modem, carrier), shift, baud };
      emit({ found: describeTuning(modem, found, channels), tuned });
    },
    onBytes: (bytes) => emit({ bytes }),
    onEnd: (ending, doubtful) => emit({ ending, doubtful }),
    onSymbol: emit,
  };
}
