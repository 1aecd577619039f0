// What a receiver in a worker tells the page.
import { type Modem, retuned } from '../../modulation/modem.ts';
import type { Ending, Listener, SymbolReading } from '../../receiver/listener.ts';
import { describeTuning } from '../../receiver/report.ts';

export type News =
  /** A signal begins: what was found in words, and the modem that would have sent it. */
  | { found: string; tuned: Modem }
  | { bytes: number[] }
  | { ending: Ending; doubtful: boolean }
  | SymbolReading
  /** Nothing decodes, and what is heard instead. */
  | { missed: string };

/** `origin` is the page's number for the receiver's first sample. */
export function newsListener(
  modem: Modem,
  channels: number,
  tell: (news: News) => void,
  origin = 0,
): Listener {
  return {
    onLock(_at, found) {
      const { carrier, shift = modem.shift, baud } = found;
      const tuned = { ...retuned(modem, carrier), shift, baud };
      tell({ found: describeTuning(modem, found, channels), tuned });
    },
    onBytes: (bytes) => tell({ bytes }),
    onEnd: (ending, doubtful) => tell({ ending, doubtful }),
    onSymbol: (reading) => tell({ ...reading, at: origin + reading.at }),
  };
}
