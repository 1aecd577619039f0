// What the receiver has made of the loop, the microphone or a file.
import { printable } from '../../core/text.ts';
import { bitsPerSymbol } from '../../modulation/modes.ts';
import { countBits, PREAMBLE_CHIPS } from '../../modulation/packet.ts';
import type { Ending, SymbolReading } from '../../modulation/receiver/listener.ts';
import { keyingsBetween } from '../engine/word-log.ts';
import { Store } from '../state/store.ts';
import { link } from './link.ts';
import type { ReceiverNews } from './receiver-worker.ts';

const KEPT = { characters: 20_000, readings: 2000 };

export const reception = new Store({
  source: 'loop' as 'loop' | 'microphone',
  state: 'searching' as 'searching' | 'locked' | Ending,
  text: '',
  /** Since the last lock. */
  readings: [] as SymbolReading[],
  /** Counted in the loop alone, where what was sent is known. */
  bits: 0,
  errors: 0,
});

const decoder = new TextDecoder();
let sinceLock = 0;

export function withText(text: string, added: string): string {
  return (text + printable(added.replaceAll('\r', ''))).slice(-KEPT.characters);
}

function sentSymbol(at: number): number | undefined {
  const { period } = link.state.modem;
  const near = keyingsBetween(at - period / 2, at + period / 2).slice(1);
  return near.find(({ symbol }) => symbol !== undefined)?.symbol;
}

export function takeNews(news: ReceiverNews[]): void {
  const { modem } = link.state;
  const next = { ...reception.state, readings: reception.state.readings.slice(-KEPT.readings) };
  for (const item of news) {
    if ('lockedAt' in item) {
      Object.assign(next, { state: 'locked', readings: [] });
      sinceLock = 0;
    } else if ('bytes' in item)
      next.text = withText(next.text, decoder.decode(Uint8Array.from(item.bytes), { stream: true }));
    else if ('ending' in item) next.state = item.ending;
    else {
      next.readings.push(item);
      const training = modem.framing === 'packet' && sinceLock++ < PREAMBLE_CHIPS;
      const sent = next.source === 'loop' && !training ? sentSymbol(item.at) : undefined;
      if (sent === undefined) continue;
      next.bits += bitsPerSymbol(modem);
      next.errors += countBits(sent ^ item.symbol);
    }
  }
  reception.set(next);
}
