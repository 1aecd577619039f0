import { printable } from '../../base/text.ts';
import { Store } from '../../engine/store.ts';
import type { Modem } from '../../modulation/modem.ts';
import { bitsPerSymbol } from '../../modulation/modes.ts';
import { countBits, PREAMBLE_CHIPS } from '../../modulation/packet.ts';
import type { Ending, SymbolReading } from '../../receiver/listener.ts';
import type { News } from './news.ts';

const KEPT = { characters: 20_000, messages: 500, readings: 2000 };

/** `locked` is a message that is still arriving, and `doubtful` one that is probably noise. */
export type Verdict = 'locked' | 'doubtful' | Ending;

export interface ReceivedMessage {
  text: string;
  verdict: Verdict;
}

interface Received {
  state: 'searching' | 'missed' | Verdict;
  messages: ReceivedMessage[];
  /** The latest signal in words, and as a modem. */
  found: string;
  tuned: Modem | undefined;
  /** What is heard, while nothing decodes. */
  missed: string;
  /** Of the latest message that had any. */
  readings: SymbolReading[];
  /** Counted in the loop alone, where what was sent is known. */
  bits: number;
  errors: number;
}

const SEARCHING = {
  state: 'searching',
  found: '',
  tuned: undefined,
  missed: '',
  bits: 0,
  errors: 0,
} as const;
const WORST_FIRST: Verdict[] = ['damaged', 'cut', 'doubtful', 'unchecked', 'intact'];

function newest(messages: ReceivedMessage[]): ReceivedMessage[] {
  const kept: ReceivedMessage[] = [];
  let room = KEPT.characters;
  for (const message of messages.slice(-KEPT.messages).reverse()) {
    if (room <= 0) break;
    kept.push(message.text.length > room ? { ...message, text: message.text.slice(-room) } : message);
    room -= message.text.length;
  }
  return kept.reverse();
}

/** What the receiver has made of the loop, the microphone or a file. */
export class Reception extends Store<Received> {
  private decoder = new TextDecoder();
  private sinceLock = 0;

  constructor() {
    super({ ...SEARCHING, messages: [], readings: [] });
  }

  /** The receiver starts afresh, so a message that was arriving breaks off. */
  restart(): void {
    if (this.state.state === 'locked') this.take([{ ending: 'cut', doubtful: false }]);
    this.set({ ...SEARCHING, readings: [] });
  }

  clear(): void {
    const messages: ReceivedMessage[] =
      this.state.state === 'locked' ? [{ text: '', verdict: 'locked' }] : [];
    this.set({ messages, bits: 0, errors: 0 });
  }

  /** `sentNear` gives the symbol that was sent at about a sample, if that is known. */
  take(news: News[], sentNear?: (sample: number) => number | undefined): void {
    const next = { ...this.state, messages: [...this.state.messages] };
    const amend = (added: string, verdict: Verdict): void => {
      const text = (next.messages.pop()?.text ?? '') + printable(added.replaceAll('\r', ''));
      next.messages.push({ text, verdict });
      next.state = verdict;
    };
    let readings = [...next.readings];
    for (const item of news) {
      if ('found' in item) {
        Object.assign(next, item, { state: 'locked', missed: '' });
        next.messages.push({ text: '', verdict: 'locked' });
        [this.decoder, this.sinceLock] = [new TextDecoder(), 0];
      } else if ('bytes' in item)
        amend(this.decoder.decode(Uint8Array.from(item.bytes), { stream: true }), 'locked');
      else if ('ending' in item) amend(this.decoder.decode(), item.doubtful ? 'doubtful' : item.ending);
      else if ('missed' in item) Object.assign(next, item, { state: 'missed', found: '', tuned: undefined });
      else {
        if (this.sinceLock++ === 0) readings = [];
        readings.push(item);
        const training = next.tuned?.framing === 'packet' && this.sinceLock <= PREAMBLE_CHIPS;
        const sent = training ? undefined : sentNear?.(item.at);
        if (sent === undefined || !next.tuned) continue;
        next.bits += bitsPerSymbol(next.tuned);
        next.errors += countBits(sent ^ item.symbol);
      }
    }
    this.set({ ...next, messages: newest(next.messages), readings: readings.slice(-KEPT.readings) });
  }

  /** All of a file, which is as good as its worst message. */
  takeFile(news: News[]): void {
    this.take(news);
    const verdicts = news.flatMap((item) =>
      'ending' in item ? [item.doubtful ? 'doubtful' : item.ending] : [],
    );
    this.set({ state: WORST_FIRST.find((verdict) => verdicts.includes(verdict)) ?? 'missed' });
  }
}
