import { printable } from '../../base/text.ts';
import { Store } from '../../engine/store.ts';
import type { Modem } from '../../modulation/modem.ts';
import { bitsPerSymbol } from '../../modulation/modes.ts';
import { countBits, PREAMBLE_CHIPS } from '../../modulation/packet.ts';
import type { Ending, SymbolReading } from '../../receiver/listener.ts';
import { KEPT_READINGS, type ReceiverEvent } from './receiver-events.ts';

/** So that a long session does not slow the page. */
const KEPT = { characters: 20_000, messages: 500 };

/** `locked` is a message that is still arriving, and `doubtful` one that is probably noise. */
type Verdict = 'locked' | 'doubtful' | Ending;

interface ReceivedMessage {
  text: string;
  verdict: Verdict;
}

export interface Received {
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

const verdictOf = (end: { ending: Ending; doubtful: boolean }): Verdict =>
  end.doubtful ? 'doubtful' : end.ending;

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
    if (this.state.state === 'locked') this.onEvents([{ ending: 'cut', doubtful: false }]);
    this.set({ ...SEARCHING, readings: [] });
  }

  clear(): void {
    const arriving = this.state.state === 'locked';
    this.set({ messages: arriving ? [{ text: '', verdict: 'locked' }] : [], bits: 0, errors: 0 });
  }

  /** `sentNear` gives the symbol that was sent at about a sample, if that is known. */
  onEvents(events: ReceiverEvent[], sentNear?: (sample: number) => number | undefined): void {
    const next = { ...this.state, messages: [...this.state.messages] };
    const amend = (added: string, verdict: Verdict): void => {
      const text = (next.messages.pop()?.text ?? '') + printable(added.replaceAll('\r', ''));
      next.messages.push({ text, verdict });
      next.state = verdict;
    };
    let readings = [...next.readings];
    for (const event of events) {
      if ('found' in event) {
        Object.assign(next, event, { state: 'locked', missed: '' });
        next.messages.push({ text: '', verdict: 'locked' });
        [this.decoder, this.sinceLock] = [new TextDecoder(), 0];
      } else if ('bytes' in event)
        amend(this.decoder.decode(Uint8Array.from(event.bytes), { stream: true }), 'locked');
      else if ('ending' in event) amend(this.decoder.decode(), verdictOf(event));
      else if ('missed' in event)
        Object.assign(next, event, { state: 'missed', found: '', tuned: undefined });
      else {
        if (this.sinceLock++ === 0) readings = [];
        readings.push(event);
        const training = next.tuned?.framing === 'packet' && this.sinceLock <= PREAMBLE_CHIPS;
        const sent = training ? undefined : sentNear?.(event.at);
        if (sent === undefined || !next.tuned) continue;
        next.bits += bitsPerSymbol(next.tuned);
        next.errors += countBits(sent ^ event.symbol);
      }
    }
    this.set({ ...next, messages: newest(next.messages), readings: readings.slice(-KEPT_READINGS) });
  }

  /** All of a file, which is as good as its worst message. */
  onFile(events: ReceiverEvent[]): void {
    this.onEvents(events);
    const verdicts = events.filter((event) => 'ending' in event).map(verdictOf);
    this.set({ state: WORST_FIRST.find((verdict) => verdicts.includes(verdict)) ?? 'missed' });
  }
}
